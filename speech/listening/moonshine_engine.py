"""The built-in engine: how probable is it that the utterance is a command, however it is spelt?

Every phrase is treated alike, and none needs a list of mishearings.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

import numpy as np
import soxr

from speech.commands import ANSWER_PHRASES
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
_ENOUGH = 0.03
_ENOUGH_IF_COSTLY = 0.06
_ENOUGH_FOR_OTHERS = 0.1  # the model adds "on" to "go" by itself
_NEGLIGIBLE = 0.002
_HEARINGS = 3  # of a doubtful word. The errors differ, so their mean is steadier.
_OTHER_SPEEDS = (0.9, 1.1)
_PADDING_S = (0.1, 0.3)  # the model was trained on sentences, and guesses wildly on a tight cut
_COMMAND_BEAMS, _NAME_BEAMS, _DESCRIPTION_BEAMS = 5, 6, 3
_MAX_COMMAND_TOKENS = 10  # bounds the delay; most commands take two to five
_NAME_DEPTH = 0.003  # a favoured name can win from this far behind
_TOKENS_PER_S = 7  # faster than anyone speaks, so it ends only the model's loops


def _enough(command: str) -> float:
    if command in COSTLY_COMMANDS:
        return _ENOUGH_IF_COSTLY
    return _ENOUGH if command in COMMANDS or command in ANSWER_PHRASES else _ENOUGH_FOR_OTHERS


def _at_speed(samples: Samples, speed: float) -> Samples:
    return np.asarray(soxr.resample(samples, RATE_HZ * speed, RATE_HZ))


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
        for other in self._variations(samples, other_cuts):
            command, total = sum(hearings, Counter[str]()).most_common(1)[0] if any(hearings) else ("", 0.0)
            if not _NEGLIGIBLE < total < _enough(command) * _HEARINGS:
                break
            hearings.append(self._command_chances(self._listen(other), asked))
        for command, _ in sum(hearings, Counter[str]()).most_common(1):
            if fmean(each[command] for each in hearings) >= _enough(command):
                return Recognition(self.vocabulary.word(command), command)
        texts = self._texts(first, 1, _MAX_COMMAND_TOKENS) if shown else {}
        return Recognition(plain_words(max(texts, key=texts.__getitem__, default="")))

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        chances = Counter[str]()
        for speed in (1.0, *_OTHER_SPEEDS):
            decoding, tokens = self._listen(_at_speed(samples, speed)), _max_tokens(samples)
            known = spell(
                decoding, self._network.pieces, _NAME_BEAMS, tokens, 1e-6, favoured.can_become, _NAME_DEPTH
            )
            chances.update({**self._texts(decoding, _NAME_BEAMS, tokens), **known})
        return favoured.ranked({text: chance for text, chance in chances.items() if text[-1:] != " "})

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        texts = self._texts(self._listen(samples), _DESCRIPTION_BEAMS, _max_tokens(samples))
        release_memory()
        spelt = {plain_words(text): text.strip() for text in sorted(texts, key=texts.__getitem__)}
        ranked = sorted(spelt.values(), key=lambda text: -max(texts.get(text, 0), texts.get(f" {text}", 0)))
        return tuple(text for text in ranked if plain_words(text))[:_DESCRIPTION_BEAMS]

    def _variations(self, samples: Samples, other_cuts: Sequence[Samples]) -> Iterator[Samples]:
        for index, speed in enumerate(_OTHER_SPEEDS):
            yield _at_speed(other_cuts[index] if index < len(other_cuts) else samples, speed)

    def _listen(self, samples: Samples) -> Decoding:
        padding = [round(seconds * RATE_HZ) for seconds in _PADDING_S]
        return self._network.listen(np.pad(levelled(samples), padding))

    def _texts(self, decoding: Decoding, width: int, max_tokens: int) -> Mapping[str, float]:
        return spell(decoding, self._network.pieces, width, max_tokens)

    def _command_chances(self, decoding: Decoding, asked: bool) -> Counter[str]:
        wordings, allowed = self.vocabulary.wordings(asked), self._beginnings[asked]
        spellings = spell(
            decoding,
            self._network.pieces,
            _COMMAND_BEAMS,
            _MAX_COMMAND_TOKENS,
            _NEGLIGIBLE / 2,
            lambda text: plain_words(text) in allowed,
        )
        chances = Counter[str]()
        for text, chance in spellings.items():
            if command := wordings.get(plain_words(text)):
                chances[command] += chance  # type: ignore[assignment]
        return chances
