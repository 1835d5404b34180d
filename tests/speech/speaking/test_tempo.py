import numpy as np
import pytest

from speech.speaking.tempo import Tempo

RATE_HZ = 48_000
TONE = np.sin(2 * np.pi * 130 * np.arange(RATE_HZ) / RATE_HZ).astype(np.float32)


def played(samples, speed):
    tempo, blocks = Tempo(samples, RATE_HZ), []
    while not tempo.finished:
        blocks.append(tempo.read(777, speed))
    return np.concatenate(blocks)


def test_at_its_own_rate_speech_is_untouched():
    assert np.array_equal(played(TONE, 1.0), TONE)


@pytest.mark.parametrize("speed", [0.35, 0.8, 1.3, 4.3])
def test_the_length_changes_and_the_pitch_and_loudness_do_not(speed):
    samples = played(TONE, speed)
    assert len(samples) == pytest.approx(RATE_HZ / speed, rel=0.05)
    assert np.abs(np.fft.rfft(samples, 4 * RATE_HZ)).argmax() / 4 == pytest.approx(130, abs=3)
    assert samples.std() == pytest.approx(TONE.std(), rel=0.05)
