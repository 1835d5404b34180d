"""Prepares a word that was cut out of other talk.

An engine is trained to transcribe faint speech too, and so reads the television's words into the
command. Taking the voice out of the margins, and covering the rest with soft noise, leaves it the word.
"""

import numpy as np

from speech.samples import RATE_HZ, Samples

_NOISE_SHARE = 0.03  # of the word's highest sample: about as loud as talk that is 20 dB down
_CORNER_HZ = 600  # the noise falls off above this, as speech does, and spares an "s"
_HISS_HZ = 2500
_VOICED_MARGINS_SAMPLES = (RATE_HZ * 6 // 100, RATE_HZ // 10)
_AROUND_SAMPLES = (RATE_HZ // 10, RATE_HZ // 4)


def faded(samples: Samples, lead: int, trail: int) -> Samples:
    """The sound rising over its first `lead` samples and falling over its last `trail`."""
    at = np.arange(1, len(samples) + 1, dtype=np.float32)
    return np.asarray(samples * np.minimum(1, np.minimum(at / max(lead, 1), at[::-1] / max(trail, 1))))


def voiceless_margins(samples: Samples, lead: int, trail: int) -> Samples:
    """The margins keep only their hiss: the word's "s" or "t" is there, and the other talker's vowels go."""
    hz = np.fft.rfftfreq(len(samples), 1 / RATE_HZ)
    spectrum = np.fft.rfft(samples) / (1 + (_HISS_HZ / (hz + 1)) ** 6)
    hiss = np.fft.irfft(spectrum, len(samples)).astype(np.float32)
    before, after = _VOICED_MARGINS_SAMPLES
    first, end = max(0, lead - before), len(samples) - max(0, trail - after)
    kept = faded(hiss, lead // 2, trail)
    kept[first:end] += faded((samples - hiss)[first:end], before, after)
    return kept


def masked(samples: Samples) -> Samples:
    padded = np.pad(samples, _AROUND_SAMPLES)
    size = 1 << len(padded).bit_length()
    white = np.fft.rfft(np.random.default_rng(len(samples)).standard_normal(size))
    noise = np.fft.irfft(white / (1 + np.fft.rfftfreq(size, 1 / RATE_HZ) / _CORNER_HZ))[: len(padded)]
    return np.asarray(padded + noise * (_NOISE_SHARE * np.abs(padded).max() / noise.std()), np.float32)
