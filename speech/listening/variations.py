"""The same sound in other forms. An engine's errors differ between them, and the true words do not."""

from collections.abc import Iterator

import numpy as np
import soxr

from speech.samples import RATE_HZ, Samples

OTHER_SPEEDS = (0.9, 1.1)
_PEAK = 0.25  # of full scale: ordinary speech at a well-set microphone
_MUCH_FASTER = 1.15
_BRIGHTENING = 0.9  # a first difference, which lifts the consonants
_HOP = 256
_WINDOW = np.sin(np.pi * (np.arange(2 * _HOP) + 0.5) / (2 * _HOP))
_NOISE_PERCENTILE = 40  # a cut's margins hold only noise, and so do most pitches of a word
_OVER_NOISE = 2.0
_LEAST_GAIN = 0.15  # to take out more leaves a warble, which the engine hears as words


def levelled(samples: Samples) -> Samples:
    """The same sound at a fixed loudness, so that the microphone's gain does not matter."""
    centred = samples - samples.mean()
    return (centred * (_PEAK / max(float(np.abs(centred).max()), 1e-6))).astype(np.float32)


def at_speed(samples: Samples, speed: float) -> Samples:
    return np.asarray(soxr.resample(samples, RATE_HZ * speed, RATE_HZ))


def brightened(samples: Samples) -> Samples:
    return samples[1:] - _BRIGHTENING * samples[:-1]


def denoised(samples: Samples) -> Samples:
    """The sound with its steady noise subtracted, pitch by pitch."""
    hops = np.pad(samples, (_HOP, 2 * _HOP - len(samples) % _HOP)).reshape(-1, _HOP)
    spectra = np.fft.rfft(np.hstack((hops[:-1], hops[1:])) * _WINDOW)
    powers = np.pad(np.abs(spectra) ** 2, 1, mode="edge")
    smooth = np.lib.stride_tricks.sliding_window_view(powers, (3, 3)).mean(axis=(2, 3)) + 1e-12
    gains = np.maximum(
        1 - _OVER_NOISE * np.percentile(smooth, _NOISE_PERCENTILE, axis=0) / smooth, _LEAST_GAIN
    )
    frames = np.fft.irfft(spectra * gains) * _WINDOW
    return np.asarray((frames[:-1, _HOP:] + frames[1:, :_HOP]).ravel()[: len(samples)], np.float32)


def first_variations(samples: Samples) -> Iterator[Samples]:
    """Brighter, slower with more quiet around it, and faster."""
    yield brightened(samples)
    yield np.pad(at_speed(samples - samples.mean(), OTHER_SPEEDS[0]), RATE_HZ * 3 // 10)
    yield at_speed(samples, OTHER_SPEEDS[1])


def second_variations(samples: Samples) -> Iterator[Samples]:
    """For a whole sentence, whose words the first ones may already have been tried on."""
    yield at_speed(samples, _MUCH_FASTER)
    yield denoised(samples)
    yield at_speed(brightened(samples), OTHER_SPEEDS[0])
