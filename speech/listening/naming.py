"""Ranks an engine's hearings of a name, with everyday words and known names favoured."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from speech.listening.spelling import beginnings
from speech.vocabulary import Vocabulary, plain_words

# An engine expects sentences, in which "blue mud" is as likely as "blue mug". These are the odds
# that we put on a name over any other text.
_KNOWN_NAME_ODDS = 100.0
_KNOWN_WORDS_ODDS = 20.0
_MAX_HEARINGS = 4


class Favoured:
    """Names and words that a dictated name is likely to be made of."""

    def __init__(self, names: Iterable[str], vocabulary: Vocabulary) -> None:
        self._names = {plain_words(name): name for name in names}
        self._carriers = sorted(vocabulary.name_openings, key=len, reverse=True)
        words = {word for name in (*self._names, *vocabulary.name_words) for word in name.split()}
        self._words = words | {f"{word}s" for word in words} if vocabulary.english else words
        self._sayable = self._words | {word for carrier in self._carriers for word in carrier.split()}
        self._beginnings = beginnings(self._sayable)
        self._closed_up = {name.replace(" ", ""): name for name in (*words, *self._names)}

    def can_become(self, text: str) -> bool:
        """Whether `text` is the beginning of a run of favoured words."""
        *whole, last = plain_words(text).split() or [""]
        return last in self._beginnings and self._sayable.issuperset(whole)

    def ranked(self, chances: Mapping[str, float]) -> tuple[str, ...]:
        """The names that these texts give, the likeliest first, and known ones as they are written."""
        odds: dict[str, float] = defaultdict(float)
        for text, chance in chances.items():
            if name := self._name_in(plain_words(text)):
                known = _KNOWN_WORDS_ODDS if self._words.issuperset(name.split()) else 1.0
                odds[name] += chance * (_KNOWN_NAME_ODDS if name in self._names else known)
        best = sorted(odds, key=odds.__getitem__, reverse=True)[:_MAX_HEARINGS]
        return tuple(self._names.get(name, name) for name in best)

    def _name_in(self, words: str) -> str:
        """ "This is a tooth brush" gives "toothbrush"."""
        while words not in self._names:
            carrier = next((each for each in self._carriers if f"{words} ".startswith(f"{each} ")), None)
            if carrier is None:
                return self._closed_up.get(words.replace(" ", ""), words)
            words = words[len(carrier) :].strip()
        return words
