"""The built-in engine: how probable is it that the utterance is a command, however it is spelt?

Every phrase is treated alike, and none needs a list of mishearings.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import soxr

from speech.errors import SpeechError
from speech.listening.engine import COSTLY_COMMANDS, Recognition, levelled
from speech.listening.moonshine_network import Decoding, MoonshineNetwork
from speech.listening.naming import Favoured
from speech.listening.spelling import beginnings, spell
from speech.networks import release_memory
from speech.samples import RATE_HZ, Samples
from speech.vocabulary import COMMANDS, Vocabulary, plain_words

# The model chooses among all English words, so a few percent on a command is strong evidence.
# Unrelated words stay under 0.01; what passes beside the commands is some of their rhymes.
_ENOUGH = 0.025
_ENOUGH_IF_COSTLY = 0.05
_ENOUGH_FOR_OTHERS = 0.01  # these are long, so other speech seldom comes near them
# "Up" and "happy" come near "help", and "go" near "go on". A wrong "yes" would store a wrong name.
# The model gives "snap", "say again" and "speak slower" little even when they are plain.
_ENOUGH_FOR = {
    "snap": 0.012,
    "help": 0.08,
    "repeat": 0.006,
    "slower": 0.006,
    "more": 0.02,
    "yes": 0.12,
    "no": 0.04,
}
_CLOSE_RIVAL = 0.4  # between two commands so close, no answer is better than the wrong one
_NEGLIGIBLE = 0.002
_HEARINGS = 3  # a doubtful word is heard in several ways, whose errors differ, and needs this many shares
_OTHER_SPEEDS = (0.9, 1.1)
_BRIGHTENING = 0.9  # a first difference, which lifts the consonants
_PADDING_S = (0.1, 0.3)  # the model was trained on sentences, and guesses wildly on a tight cut
_LONG_PADDING_S = (0.4, 0.6)
_COMMAND_BEAMS, _NAME_BEAMS, _WORD_BEAMS, _FREE_BEAMS = 5, 10, 4, 3
_MAX_COMMAND_TOKENS = 10  # bounds the delay; most commands take two to five
_NAME_DEPTH = 0.0005  # a favoured name can win from this far behind
_LEAST_NAME = 1e-7
_SURE_NAME = 0.5
_DESCRIPTION_DEPTH = 0.05  # the search also meets every unfinished beginning of the text
_TOKENS_PER_S = 7  # faster than anyone speaks, so it ends only the model's loops


def _enough(command: str) -> float:
    if command in COSTLY_COMMANDS:
        return _ENOUGH_IF_COSTLY
    return _ENOUGH_FOR.get(command, _ENOUGH if command in COMMANDS else _ENOUGH_FOR_OTHERS)


def _likeliest(hearings: Sequence[Mapping[str, float]]) -> tuple[float, str]:
    """The highest sum of a command's chances, and that command."""
    totals = ((sum(each.get(name, 0.0) for each in hearings), name) for one in hearings for name in one)
    return max(totals, default=(0.0, ""))


def _at_speed(samples: Samples, speed: float) -> Samples:
    return np.asarray(soxr.resample(samples, RATE_HZ * speed, RATE_HZ))


def _variations(samples: Samples) -> Iterator[Samples]:
    """Brighter, slower with more quiet around it, and faster."""
    yield samples[1:] - _BRIGHTENING * samples[:-1]
    yield np.pad(_at_speed(samples - samples.mean(), _OTHER_SPEEDS[0]), RATE_HZ * 3 // 10)
    yield _at_speed(samples, _OTHER_SPEEDS[1])


def _max_tokens(samples: Samples) -> int:
    return 4 + len(samples) * _TOKENS_PER_S // RATE_HZ


class MoonshineEngine:
    name = "Moonshine"

    def __init__(self, vocabulary: Vocabulary) -> None:
        if not vocabulary.english:
            raise SpeechError(
                f"The built-in speech model knows only English, not {vocabulary.language!r}. "
                "Install a Vosk model of that language with `encircle models install vosk PATH`."
            )
        self.vocabulary = vocabulary
        self._beginnings = {asked: beginnings(vocabulary.wordings(asked)) for asked in (False, True)}
        self._network = MoonshineNetwork()

    def recognise(
        self, samples: Samples, other_cuts: Sequence[Samples] = (), asked: bool = False, shown: bool = True
    ) -> Recognition:
        first = self._listen(samples)
        hearings = [self._command_chances(first, asked)]
        for other in other_cuts or _variations(samples):
            total, command = _likeliest(hearings)
            if total >= _enough(command) * _HEARINGS or (total < _NEGLIGIBLE and len(hearings) > 1):
                break
            hearings.append(self._command_chances(self._listen(other), asked))
        total, command = _likeliest(hearings)
        rival, _ = _likeliest([{**each, command: 0.0} for each in hearings])
        passes = total / _HEARINGS >= _enough(command) and rival < total * _CLOSE_RIVAL
        if passes and not (command in COSTLY_COMMANDS and self._is_longer_form(first, command)):
            return Recognition(self.vocabulary.word(command), command)
        texts = self._texts(first, 1, _MAX_COMMAND_TOKENS) if shown else {}
        return Recognition(plain_words(max(texts, key=texts.__getitem__, default="")))

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        chances: dict[str, float] = defaultdict(float)
        for speed in (1.0, *_OTHER_SPEEDS):
            decoding, tokens = self._listen(_at_speed(samples, speed), _LONG_PADDING_S), _max_tokens(samples)
            texts = self._texts(decoding, _FREE_BEAMS, tokens)
            for allows, width in ((favoured.begins_words, _WORD_BEAMS), (favoured.begins_name, _NAME_BEAMS)):
                texts |= spell(
                    decoding, self._network.pieces, width, tokens, _LEAST_NAME, allows, _NAME_DEPTH
                )
            for text, chance in texts.items():
                chances[text] += chance
            if max(chances.values()) > _SURE_NAME:
                break
        return favoured.ranked(chances)

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        texts = self._texts(self._listen(samples), _FREE_BEAMS, _max_tokens(samples))
        release_memory()
        spelt: dict[str, str] = {}
        for text in sorted(texts, key=texts.__getitem__, reverse=True):
            if plain_words(text) and texts[text] >= max(texts.values()) * _DESCRIPTION_DEPTH:
                spelt.setdefault(plain_words(text), text.strip())
        return tuple(spelt.values())

    def _is_longer_form(self, decoding: Decoding, command: str) -> bool:
        """Whether the likeliest text only begins with the command, as "cleared" and "resetting" do."""
        texts = self._texts(decoding, 1, _MAX_COMMAND_TOKENS)
        words = plain_words(max(texts, key=texts.__getitem__))
        return words.startswith(self.vocabulary.phrases[command]) and not self.vocabulary.command_for(words)

    def _listen(self, samples: Samples, padding_s: tuple[float, float] = _PADDING_S) -> Decoding:
        padding = [round(seconds * RATE_HZ) for seconds in padding_s]
        return self._network.listen(np.pad(levelled(samples), padding))

    def _texts(self, decoding: Decoding, width: int, max_tokens: int) -> dict[str, float]:
        return spell(decoding, self._network.pieces, width, max_tokens)

    def _command_chances(self, decoding: Decoding, asked: bool) -> dict[str, float]:
        wordings, allowed = self.vocabulary.wordings(asked), self._beginnings[asked]
        spellings = spell(
            decoding,
            self._network.pieces,
            _COMMAND_BEAMS,
            _MAX_COMMAND_TOKENS,
            _NEGLIGIBLE / 2,
            lambda text: plain_words(text) in allowed,
        )
        chances: dict[str, float] = defaultdict(float)
        for text, chance in spellings.items():
            if command := wordings.get(plain_words(text)):
                chances[command] += chance
        return chances
