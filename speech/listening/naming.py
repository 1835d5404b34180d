"""Ranks an engine's hearings of a name, with everyday words and known names favoured."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from speech.commands import ANSWER_PHRASES
from speech.listening.letters import Letters, joined_letters
from speech.listening.spelling import beginnings
from speech.vocabulary import Vocabulary, plain_words

# An engine expects sentences, in which "blue mud" is as likely as "blue mug". These are the odds
# that we put on a name over any other text.
_KNOWN_NAME_ODDS = 150.0
_KNOWN_WORDS_ODDS = 10.0
_EACH_EXTRA_WORD = 0.3  # "blue mug" is a little rarer than "mug"
_CLEARLY_HEARD = 0.1  # an unfavoured name that is heard this well is offered second at the latest
_EACH_LETTER = 4.0  # an engine expects no letters, and would rather end the text than write one more
_LEAST_LETTERS = 3  # "see you" and "tea" spell nothing
_MAX_HEARINGS = 4


class Favoured:
    """Names and words that a dictated name is likely to be made of."""

    def __init__(self, names: Iterable[str], vocabulary: Vocabulary) -> None:
        # What ends the question is favoured too, or every "stop" would be taken for "soap".
        stops = [text for text, command in vocabulary.wordings().items() if command == "stop"]
        endings = [
            *stops,
            *(phrase for answer in ANSWER_PHRASES for phrase in vocabulary.phrases[answer][:1]),
        ]
        self.letters = Letters(vocabulary)
        self._names = {plain_words(name): name for name in (*endings, *vocabulary.everyday_names, *names)}
        self._openings = sorted(vocabulary.name_openings, key=len, reverse=True)
        self._extras = set(vocabulary.name_words)
        self._leading = self._extras | {word for opening in self._openings for word in opening.split()}
        self._words = self._extras | {word for name in self._names for word in name.split() if len(word) > 1}
        if vocabulary.english:
            self._words |= {f"{word}s" for word in self._words - self._extras}
        self._name_beginnings = beginnings([*self._names, *self._leading])
        self._word_beginnings = beginnings(self._words | self._leading)
        self._closed_up = {name.replace(" ", ""): name for name in self._names}

    def begins_name(self, text: str) -> bool:
        """Whether `text` can become a favoured name, after such words as "this is my blue"."""
        words = plain_words(text).split()
        while " ".join(words) not in self._name_beginnings:
            if words.pop(0) not in self._leading:
                return False
        return True

    def begins_words(self, text: str) -> bool:
        """Whether `text` can become any run of the words in favoured names."""
        *whole, last = plain_words(text).split() or [""]
        return last in self._word_beginnings and all(w in self._words or w in self._leading for w in whole)

    def ranked(self, chances: Mapping[str, float]) -> tuple[str, ...]:
        """The names that these texts give, the likeliest first, and known ones as they are written."""
        heard: dict[str, float] = defaultdict(float)
        for text, chance in chances.items():
            if len(spelt := self.letters.spelt(text)) >= _LEAST_LETTERS:
                heard[self._closed_up.get(spelt, spelt)] += chance * _EACH_LETTER ** len(spelt)
            elif chance and (name := self._name_in(joined_letters(plain_words(text)))):
                heard[name] += chance
        best = sorted(heard, key=lambda name: heard[name] * self._odds(name.split()), reverse=True)
        clearest = max(best, key=heard.__getitem__, default="")
        if clearest in best[2:] and heard[clearest] >= _CLEARLY_HEARD:
            best.insert(1, best.pop(best.index(clearest)))
        return tuple(self._names.get(name, name) for name in best[:_MAX_HEARINGS])

    def _odds(self, words: list[str]) -> float:
        for extras, word in enumerate(words):
            if " ".join(words[extras:]) in self._names:
                return _KNOWN_NAME_ODDS * _EACH_EXTRA_WORD**extras
            if word not in self._extras:
                break
        return _KNOWN_WORDS_ODDS if self._words.issuperset(words) and words[-1] not in self._extras else 1.0

    def _name_in(self, words: str) -> str:
        """The name without its opening, and with its spaces as the favoured one has them."""
        while words not in self._names:
            opening = next((each for each in self._openings if f"{words} ".startswith(f"{each} ")), None)
            if opening is None:
                return self._closed_up.get(words.replace(" ", ""), words)
            words = words[len(opening) :].strip()
        return words
