import itertools

import pytest

from vision.detectors.fused.trust import Trust


def frames_covered(confidence):
    trust = Trust()
    trust.renew(0.0)
    return next(frame for frame in itertools.count() if not trust.covers(confidence, frame / 30))


def test_the_more_doubtful_the_follower_the_sooner_it_is_checked():
    assert frames_covered(0.55) < frames_covered(0.7) < frames_covered(0.78) < frames_covered(0.9)


def test_even_a_certain_follower_is_checked_within_two_seconds():
    assert frames_covered(0.99) <= 60


@pytest.mark.parametrize("renewed", [False, True])
def test_nothing_is_trusted_without_the_finders_word(renewed):
    trust = Trust()
    if renewed:
        trust.renew(0.0)
        trust.withdraw()
    assert not trust.covers(0.99, 0.1) and not trust.is_whole(0.99, 0.1)
