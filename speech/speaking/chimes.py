"""The short sounds. They are pure tones, which no engine takes for a word, so they need no deafness."""

from functools import cache

import numpy as np

from speech.samples import RATE_HZ, Samples

GUIDE_PIP = "guide"
# Each is a run of (pitch in Hz, length in s): rising for good news, falling for bad.
CHIMES = {
    "found": ((660, 0.04), (880, 0.06)),
    "lost": ((523, 0.04), (392, 0.06)),
    "closed": ((784, 0.04), (988, 0.04), (1319, 0.07)),
    "snap": ((2093, 0.025), (1568, 0.045)),
    "working": ((587, 0.07),),
    "no_finger": ((330, 0.07), (330, 0.07)),
    GUIDE_PIP: ((1760, 0.05),),  # between the vowels' usual formants, and high enough to place by ear
}
_AMPLITUDE = 0.2  # well under speech
_SOFTER = {"working": 0.5, GUIDE_PIP: 0.6}  # these come often
_NOTCH_WIDTH = 1.8  # over a note's length: the half width in Hz that holds nearly all its power


@cache
def chime_samples(name: str, rate_hz: float) -> Samples:
    notes = []
    for pitch_hz, length_s in CHIMES[name]:
        t = np.arange(round(length_s * rate_hz)) / rate_hz
        notes.append(np.sin(2 * np.pi * pitch_hz * t) * np.sin(np.pi * t / length_s))
    return (_AMPLITUDE * _SOFTER.get(name, 1) * np.concatenate(notes)).astype(np.float32)


def without_chime(samples: Samples, name: str) -> Samples:
    """Notch a chime's pitches out of 16 kHz sound, so that a word said over it is still recognised."""
    spectrum, hz = np.fft.rfft(samples), np.fft.rfftfreq(len(samples), 1 / RATE_HZ)
    for pitch_hz, length_s in CHIMES[name]:
        spectrum *= 1 - np.exp(-(((hz - pitch_hz) * length_s / _NOTCH_WIDTH) ** 4))
    return np.fft.irfft(spectrum, len(samples)).astype(np.float32)
