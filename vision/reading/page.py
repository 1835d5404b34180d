"""What reading a picture gives: words, how far each can be trusted, and why some could not be read."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, StrEnum

GAP = "\ufffd"
"""Stands for print that could not be read."""


class Defect(StrEnum):
    """Why print was not read, or not surely."""

    GLARE = "glare"
    CUT = "cut"
    """The edge of the picture or of the loop goes through it."""
    GOES_ON = "goes_on"
    """The line has more words outside the loop."""
    COVERED = "covered"
    """A finger lies on it."""
    SCRIPT = "script"
    TURNED = "turned"
    """It reads as one thing this way up, and as another upside down."""
    SMALL = "small"
    BLURRED = "blurred"
    UNCLEAR = "unclear"


class Trust(IntEnum):
    UNREAD = 0
    DOUBTFUL = 1
    SURE = 2


@dataclass(frozen=True)
class Word:
    """A word, and where it starts and ends as shares of its region's length."""

    text: str
    trust: Trust
    start: float = 0.0
    end: float = 1.0

    @property
    def has_digits(self) -> bool:
        return any(character.isdigit() for character in self.text)


@dataclass(frozen=True)
class Line:
    words: tuple[Word, ...]
    ends_block: bool = False
    """Whether a reader would pause after it, as after a heading or an item of a list."""


def _joined(lines: Iterable[tuple[list[str], bool]]) -> list[str]:
    """Run lines together into blocks, mending words that were split at a line's end."""
    blocks: list[list[str]] = [[]]
    for words, ends_block in lines:
        block = blocks[-1]
        for place, word in enumerate(words):
            last = block[-1] if block else ""
            if place == 0 and last[-1:] in ("-", "¬") and last[-2:-1].isalnum() and word != GAP:
                # "medi-" "cine" is one word, but "COVID-" "19" and "Anglo-" "Saxon" keep their hyphens.
                split = last[-2].isalpha() and (word[0].islower() or (last.isupper() and word[:2].isupper()))
                block[-1] = (last[:-1] if split else last) + word
            elif not word == last == GAP:
                block.append(word)
        if ends_block and block and not block[-1].endswith("-"):
            blocks.append([])
    return [" ".join(block) for block in blocks if block]


@dataclass(frozen=True)
class Reading:
    """The text and the codes in one picture."""

    rows: tuple[Line, ...] = ()
    codes: tuple[str, ...] = ()
    defects: tuple[Defect, ...] = ()
    """The one that spoilt most comes first."""
    short_codes: tuple[tuple[str, str], ...] = ()
    """For each UPC-E code, its 13 digits in `codes` and the eight that are printed."""

    @property
    def unread(self) -> bool:
        return bool(self.defects)

    @property
    def lines(self) -> tuple[str, ...]:
        """The words that were read surely, line by line."""
        sure = (" ".join(word.text for word in row.words if word.trust is Trust.SURE) for row in self.rows)
        return tuple(filter(None, sure))

    @property
    def text(self) -> str:
        """All that was read, doubtful words included."""
        return " ".join(_joined(([w.text for w in row.words if w.trust], False) for row in self.rows))

    @property
    def blocks(self) -> list[str]:
        """Headings, paragraphs and items to speak. A doubtful number is a `GAP`, lest it be acted on."""

        def spoken(word: Word) -> str:
            return word.text if word.trust >= (Trust.SURE if word.has_digits else Trust.DOUBTFUL) else GAP

        return _joined((list(map(spoken, row.words)), row.ends_block) for row in self.rows)


def all_sure(words: list[Word]) -> bool:
    return bool(words) and all(word.trust is Trust.SURE for word in words)
