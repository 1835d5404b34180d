"""Finds the taught thing that some spoken words name."""

from collections.abc import Iterable

from rapidfuzz import fuzz

from speech.vocabulary import plain_words

_DETERMINERS = ("a", "an", "the", "my", "our", "your")
_NEAR_SPELLING = 85  # of 100: "hart pills" is "heart pills", but "red mug" is not "blue mug"


def _bare(name: str) -> list[str]:
    words = plain_words(name).split()
    return words[1:] if len(words) > 1 and words[0] in _DETERMINERS else words


def names_meant(words: str, names: Iterable[str]) -> list[str]:
    """The name that was said; or else those that hold all its words, or are spelt nearly so."""
    said, bare = _bare(words), {name: _bare(name) for name in names}
    figures = [word for word in said if word.isdigit()]  # "item 12" is no mishearing of "item 2"
    exact = [name for name in bare if plain_words(name) == plain_words(words)]
    same = [name for name, own in bare.items() if own == said]
    longer = [name for name, own in bare.items() if said and set(said) < set(own)]
    near = [
        name
        for name, own in bare.items()
        if fuzz.ratio("".join(own), "".join(said)) >= _NEAR_SPELLING
        and figures == [word for word in own if word.isdigit()]
    ]
    return exact or same or longer or near
