"""What a speech engine is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from speech.listening.naming import Favoured
from speech.samples import Samples
from speech.vocabulary import Vocabulary

# Mishearing these loses the wearer's path or makes the application deaf, so they need more certainty.
COSTLY_COMMANDS = ("reset", "clear", "sleep")
_PEAK = 0.25  # of full scale: ordinary speech at a well-set microphone


@dataclass(frozen=True)
class Recognition:
    """The words of an utterance, and the command that they are as a whole, if any."""

    text: str
    command: str | None = None


class Engine(Protocol):
    """Sound is given as mono samples at 16 kHz."""

    name: str
    vocabulary: Vocabulary

    def recognise(
        self, samples: Samples, other_cuts: Sequence[Samples] = (), asked: bool = False, shown: bool = True
    ) -> Recognition:
        """Judge one utterance, with other cuts of it to turn to in doubt.

        "Yes" and "no" count only if a question was `asked`. Unless it is to be `shown`, what is no
        command is left without text.
        """

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        """The names that this may be, the likeliest first."""

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        """The texts that this may be, the likeliest first."""


def levelled(samples: Samples) -> Samples:
    """The same sound at a fixed loudness, so that the microphone's gain does not matter."""
    centred = samples - samples.mean()
    return (centred * (_PEAK / max(float(np.abs(centred).max()), 1e-6))).astype(np.float32)
