"""Finds the phrases of assets/print-words in print, whatever its case, accents, spaces and stops."""

import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from assets import asset_path

_LOOK_ALIKES = str.maketrans("01i", "oll")
_MIN_LETTERS_FOR_LOOK_ALIKES = 4  # or "011" would be oil
_FIRST_UNSPACED_SCRIPT = "\u2e80"  # Chinese, Japanese and Korean labels run into their neighbours


class Hit(NamedTuple):
    kind: str
    start: int
    end: int


@cache
def word_table(name: str) -> dict[str, Any]:
    return tomllib.loads(asset_path("print-words", f"{name}.toml").read_text(encoding="utf-8"))


def listed(phrases: str) -> list[str]:
    """The phrases of a table's entry, which has commas between them."""
    return [phrase for each in phrases.split(",") if (phrase := " ".join(each.split()))]


@lru_cache(maxsize=4096)
def _letters(text: str) -> tuple[str, tuple[int, ...]]:
    """The letters and figures, in lower case with no accents, and where each is in `text`."""
    found = [
        (letter, index)
        for index, character in enumerate(text)
        if unicodedata.category(character)[0] in "LMN"
        for letter in (
            unicodedata.normalize("NFD", character)[0] if character < "\u0400" else character
        ).casefold()
    ]
    return "".join(letter for letter, _ in found), tuple(index for _, index in found)


def folded(text: str) -> str:
    return _letters(text)[0]


def _parts_words(text: str, index: int) -> bool:
    before, after = text[index - 1 : index], text[index : index + 1]
    if not (before.isalpha() and after.isalpha()):
        return not (before.isdigit() and after.isdigit())
    return (before.islower() and after.isupper()) or max(before, after) >= _FIRST_UNSPACED_SCRIPT


class Phrases:
    """Phrases by their kind. A star at either end of one lets the printed word run on."""

    def __init__(self, kinds: Mapping[str, str | Iterable[str]]) -> None:
        self._phrases = [
            (kind, phrase, letters, letters.translate(_LOOK_ALIKES))
            for kind, phrases in kinds.items()
            for phrase in (listed(phrases) if isinstance(phrases, str) else phrases)
            if (letters := folded(phrase))
        ]

    def find(self, text: str) -> list[Hit]:
        """From left to right. Where phrases overlap, the longest counts, and then the first listed."""
        kept: list[Hit] = []
        for _, hit in sorted(self._all(text), key=lambda found: -found[0]):
            if all(hit.end <= other.start or other.end <= hit.start for other in kept):
                kept.append(hit)
        return sorted(kept, key=lambda hit: hit.start)

    def kinds(self, text: str) -> set[str]:
        return {hit.kind for hit in self.find(text)}

    def kind_of(self, text: str) -> str:
        """The kind of the phrase that is the whole of `text`, if one is."""
        return next(
            (hit.kind for hit in self.find(text) if folded(text[hit.start : hit.end]) == folded(text)), ""
        )

    def _all(self, text: str) -> Iterator[tuple[int, Hit]]:
        letters, places = _letters(text)
        shapes = letters.translate(_LOOK_ALIKES)
        for kind, phrase, exact, shape in self._phrases:
            within, sought = (
                (shapes, shape) if len(shape) >= _MIN_LETTERS_FOR_LOOK_ALIKES else (letters, exact)
            )
            at = -1
            while (at := within.find(sought, at + 1)) >= 0:
                start, end = places[at], places[at + len(sought) - 1] + 1
                while phrase[0] == "*" and text[start - 1 : start].isalpha():
                    start -= 1
                while phrase[-1] == "*" and text[end : end + 1].isalpha():
                    end += 1
                misread = sum(a != b for a, b in zip(letters[at:], exact, strict=False))
                if misread <= 1 and _parts_words(text, start) and _parts_words(text, end):
                    yield 2 * len(sought) - misread, Hit(kind, start, end)


def as_printed(spoken: str) -> list[str]:
    """A spoken word, singular and plural."""
    word = spoken.replace("*", " ").strip()
    return [word, f"{word}s", f"{word}es", *([word[:-1]] if len(word) > 3 and word[-1] == "s" else [])]


@cache
def phrases(table: str, section: str) -> Phrases:
    return Phrases(word_table(table)[section])
