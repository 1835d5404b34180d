"""What a speech engine is."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from speech.samples import Samples

# Mishearing these loses the wearer's path or makes the application deaf, so they need more certainty.
COSTLY_COMMANDS = ("reset", "clear", "sleep")
_PEAK = 0.25  # of full scale: ordinary speech at a well-set microphone


@dataclass(frozen=True)
class Recognition:
    """The words of an utterance, and the command that they are as a whole, if any."""

    text: str
    command: str | None = None


class Engine(Protocol):
    name: str

    def recognise(self, samples: Samples) -> Recognition:
        """Judge one utterance, given as mono samples at 16 kHz."""


def levelled(samples: Samples) -> Samples:
    """The same sound at a fixed loudness, so that the microphone's gain does not matter."""
    centred = samples - samples.mean()
    return (centred * (_PEAK / max(float(np.abs(centred).max()), 1e-6))).astype(np.float32)
