"""What every synthesiser takes and gives."""

import re
from dataclasses import dataclass

import numpy as np

from speech.samples import Samples

# Windows reads <...> as markup, and macOS, eSpeak and Piper read [[...]] and control characters as commands.
_MARKUP = re.compile(r"[<>\[\]\x00-\x1f\ud800-\udfff]")
_SILENCE = 0.005


def plain_text(text: str) -> str:
    return _MARKUP.sub(" ", text)


@dataclass(frozen=True)
class Speech:
    samples: Samples
    rate_hz: int
    rate_wpm: int
    """The rate that it was made at. Playback makes up the difference to the one that is wanted."""
    voice_missing: bool = False

    @classmethod
    def trimmed(cls, samples: Samples, rate_hz: int, rate_wpm: int, voice_missing: bool = False) -> "Speech":
        """Without the silence around it, which would delay it."""
        audible = np.flatnonzero(np.abs(samples) > _SILENCE)
        samples = samples[audible[0] : audible[-1] + 1] if len(audible) else samples[:0]
        return cls(samples, rate_hz, rate_wpm, voice_missing)
