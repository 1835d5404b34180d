"""What a speech engine is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from speech.listening.naming import Favoured
from speech.samples import Samples
from speech.vocabulary import Vocabulary

# Mishearing these loses the wearer's path or makes the application deaf, so they need more certainty.
COSTLY_COMMANDS = ("reset", "clear", "sleep")


@dataclass(frozen=True)
class Recognition:
    """The words of an utterance, and the command that they are as a whole, if any."""

    text: str
    command: str | None = None
    abouts: Mapping[str, float] = field(default_factory=dict)
    """What the request may name, with the chance of each."""
    whether: bool = False
    addressed: bool = False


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

    def hear_sentence(
        self,
        samples: Samples,
        other_cuts: Sequence[Samples] = (),
        asked: bool = False,
        addressed: bool = False,
    ) -> Recognition:
        """Judge a whole sentence, which is `addressed` to Encircle also if it holds that name."""

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        """The names that this may be, the likeliest first."""

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        """The texts that this may be, the likeliest first."""
