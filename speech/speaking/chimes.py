"""The short sounds. They are pure tones, which no engine takes for a word, so they need no deafness."""

from functools import cache

import numpy as np

from speech.samples import Samples

# Each is a run of (pitch in Hz, length in s): rising for good news, falling for bad.
CHIMES = {
    "found": ((660, 0.04), (880, 0.06)),
    "lost": ((523, 0.04), (392, 0.06)),
    "closed": ((784, 0.04), (988, 0.04), (1319, 0.07)),
    "snap": ((2093, 0.025), (1568, 0.045)),
}
_AMPLITUDE = 0.2  # well under speech, so that a word said over a chime is still heard


@cache
def chime_samples(name: str, rate_hz: float) -> Samples:
    notes = []
    for pitch_hz, length_s in CHIMES[name]:
        t = np.arange(round(length_s * rate_hz)) / rate_hz
        notes.append(_AMPLITUDE * np.sin(2 * np.pi * pitch_hz * t) * np.sin(np.pi * t / length_s))
    return np.concatenate(notes).astype(np.float32)
