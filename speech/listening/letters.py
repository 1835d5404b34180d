"""Names that are spelt, in letters or in a spelling alphabet."""

import re

from speech.listening.spelling import beginnings
from speech.vocabulary import Vocabulary, plain_words

_TWICE = "twice"
_RUN_OF_LETTERS = re.compile(r"(?<!\S)\w(?: \w){2,}(?!\S)")


def joined_letters(words: str) -> str:
    """Plain words of which only some were spelt: "h e a r t pills" is "heart pills"."""
    return _RUN_OF_LETTERS.sub(lambda run: run[0].replace(" ", ""), words)


class Letters:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._letters = {word: letter for letter, words in vocabulary.letters.items() for word in words}
        self._beginnings = beginnings(self._letters)

    def begins_spelling(self, text: str) -> bool:
        *whole, last = plain_words(text).split() or [""]
        return last in self._beginnings and all(word in self._letters for word in whole)

    def spelt(self, text: str) -> str:
        """What `text` spells, or "" if any of its words is no letter."""
        spelt, times = "", 1
        for word in plain_words(text).split():
            if word not in self._letters:
                return ""
            if self._letters[word] == _TWICE:
                times = 2
            else:
                spelt, times = spelt + self._letters[word] * times, 1
        return " ".join(spelt.split())
