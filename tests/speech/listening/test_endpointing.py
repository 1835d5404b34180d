import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speech.listening.endpointing import Endpointer
from speech.samples import RATE_HZ


def scene(*bursts, length_s=4.0, noise=0.001):
    """Steady noise, with louder noise in each (start, end)."""
    samples = np.random.default_rng(0).standard_normal(round(length_s * RATE_HZ), np.float32) * noise
    for start_s, end_s in bursts:
        samples[round(start_s * RATE_HZ) : round(end_s * RATE_HZ)] *= 20
    return samples


def spans(samples, whole=False):
    found = Endpointer(only_speech=False).feed(samples)
    return [(each.started_s, each.ended_s) for each in found if each.whole == whole]


@pytest.mark.parametrize("noise", [0.0001, 0.01])
def test_a_word_is_timed_whatever_the_gain(noise):
    assert spans(scene((1.0, 1.4), noise=noise)) == [pytest.approx((1.0, 1.4), abs=0.03)]


def test_the_closure_of_a_consonant_does_not_split_a_word_but_a_pause_does():
    found = spans(scene((1.0, 1.3), (1.45, 1.5), (1.9, 2.2)))
    assert found == [pytest.approx((1.0, 1.5), abs=0.03), pytest.approx((1.9, 2.2), abs=0.03)]


def test_a_sentence_comes_only_whole_and_clicks_and_steady_noise_not_at_all():
    sentence = [(start, start + 0.25) for start in np.arange(1.0, 3.2, 0.4)]
    assert spans(scene((0.3, 0.33), *sentence)) == []
    assert spans(scene((0.3, 0.33), *sentence), whole=True) == [pytest.approx((1.0, 3.25), abs=0.04)]


def test_a_word_is_found_after_the_room_gets_noisier():
    samples = np.concatenate([scene(length_s=1), scene((3.0, 3.4), noise=0.02)])
    assert spans(samples) == [pytest.approx((4.0, 4.4), abs=0.03)]


@settings(max_examples=10)
@given(st.lists(st.integers(0, 2 * RATE_HZ), max_size=30))
def test_the_division_into_blocks_does_not_matter(cuts):
    samples, endpointer = scene((0.6, 1.0), length_s=2), Endpointer(only_speech=False)
    at_once = Endpointer(only_speech=False).feed(samples)
    pieced = [found for block in np.split(samples, sorted(cuts)) for found in endpointer.feed(block)]
    assert [each.whole for each in at_once] == [False, True]
    for one, other in zip(at_once, pieced, strict=True):
        assert (one.started_s, one.ended_s) == (other.started_s, other.ended_s)
        assert np.array_equal(one.samples, other.samples)


def test_endless_sound_takes_no_more_memory():
    babble, endpointer = scene((0.0, 0.25), length_s=0.4), Endpointer(only_speech=False)
    sizes = []
    tracemalloc.start()
    for _ in range(2):
        for _ in range(40):
            endpointer.feed(babble)
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[1] < sizes[0] * 1.1
