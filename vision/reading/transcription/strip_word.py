"""A word while it is being read, when it has a place only along its own region."""

from dataclasses import dataclass

from vision.reading.page import Trust
from vision.reading.transcription.fractions import FRACTIONS


@dataclass(frozen=True)
class StripWord:
    """A word, and where it starts and ends as shares of its region's length."""

    text: str
    trust: Trust
    start: float = 0.0
    end: float = 1.0

    @property
    def has_digits(self) -> bool:
        return any(character.isdigit() or character in FRACTIONS for character in self.text)


def all_sure(words: list[StripWord]) -> bool:
    return bool(words) and all(word.trust is Trust.SURE for word in words)
