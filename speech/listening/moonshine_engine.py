"""The built-in engine: how probable is it that the utterance is a command, however it is spelt?

    P(command | sound) = Σ P(tokens | sound)   over token sequences that read as one of its phrases

"Stop", "stop." and "Stop!" all count. The sum is taken by a search that follows only those tokens that
can still become a phrase, so every command is treated alike and none needs a list of mishearings.
"""

import heapq
from statistics import fmean

import numpy as np
import soxr

from speech.errors import SpeechError
from speech.listening.engine import COSTLY_COMMANDS, Recognition, levelled
from speech.listening.moonshine_network import END_TOKEN, MoonshineNetwork, NextTokens
from speech.samples import RATE_HZ, Samples
from speech.vocabulary import Vocabulary, plain_words

# The model chooses among all English words, so a few percent on a command is strong evidence.
# Unrelated words stay under 0.01; what passes beside the commands is some of their rhymes.
_ENOUGH = 0.03
_ENOUGH_IF_COSTLY = 0.06
_CERTAIN = 0.3  # above this, searching on changes nothing
_NEGLIGIBLE = 0.002
_WORTH_ADDING = 0.1  # of the best chance so far: rarer spellings cost a step each and add little
# A doubtful word is heard again, slower and faster. The errors differ, so their mean is steadier.
_OTHER_SPEEDS = (0.9, 1.1)
_PADDING_S = (0.1, 0.3)  # the model was trained on sentences, and guesses wildly on a tight cut
_MAX_SEARCH_STEPS = 12  # bounds the delay; a command takes two to five
_MAX_SHOWN_TOKENS = 6


def _enough(command: str) -> float:
    return _ENOUGH_IF_COSTLY if command in COSTLY_COMMANDS else _ENOUGH


def _in_doubt(hearings: list[dict[str, float]]) -> bool:
    """Whether a command is possible, yet would not pass if the hearings still to come gave it nothing."""
    total, command = max((sum(each[name] for each in hearings), name) for name in hearings[0])
    return _NEGLIGIBLE < total < _enough(command) * (1 + len(_OTHER_SPEEDS))


class MoonshineEngine:
    name = "Moonshine"

    def __init__(self, vocabulary: Vocabulary) -> None:
        if not vocabulary.english:
            raise SpeechError(
                f"The built-in speech model knows only English, not {vocabulary.language!r}. "
                "Install a Vosk model of that language with `encircle models install vosk PATH`."
            )
        self._vocabulary = vocabulary
        self._phrases = [phrase for phrases in vocabulary.phrases.values() for phrase in phrases]
        self._network = MoonshineNetwork()

    def recognise(self, samples: Samples) -> Recognition:
        next_tokens = self._listen(samples)
        hearings = [self._command_chances(next_tokens)]
        for speed in _OTHER_SPEEDS:
            if _in_doubt(hearings):
                changed = soxr.resample(samples, RATE_HZ * speed, RATE_HZ)
                hearings.append(self._command_chances(self._listen(changed)))
        chance, command = max((fmean(each[name] for each in hearings), name) for name in hearings[0])
        if chance >= _enough(command):
            return Recognition(self._vocabulary.word(command), command)
        return Recognition(self._likeliest_text(next_tokens))

    def _listen(self, samples: Samples) -> NextTokens:
        padding = [round(seconds * RATE_HZ) for seconds in _PADDING_S]
        return self._network.listen(np.pad(levelled(samples), padding))

    def _text(self, tokens: tuple[int, ...]) -> str:
        return plain_words("".join(self._network.pieces[token] for token in tokens))

    def _command_chances(self, next_tokens: NextTokens) -> dict[str, float]:
        chances = dict.fromkeys(self._vocabulary.phrases, 0.0)
        frontier: list[tuple[float, tuple[int, ...]]] = [(-1.0, ())]  # negated: the likeliest pops first
        for _ in range(_MAX_SEARCH_STEPS):
            best = max(chances.values())
            if not frontier or best >= _CERTAIN or -frontier[0][0] < best * _WORTH_ADDING:
                break
            negated, tokens = heapq.heappop(frontier)
            joint = -negated * next_tokens(tokens)
            if command := self._vocabulary.command_for(self._text(tokens)):
                chances[command] += float(joint[END_TOKEN])
            for token in np.flatnonzero(joint > _NEGLIGIBLE).tolist():
                text = self._text(longer := (*tokens, token))
                if token != END_TOKEN and any(phrase.startswith(text) for phrase in self._phrases):
                    heapq.heappush(frontier, (-float(joint[token]), longer))
        return chances

    def _likeliest_text(self, next_tokens: NextTokens) -> str:
        tokens: tuple[int, ...] = ()
        while len(tokens) < _MAX_SHOWN_TOKENS and (token := int(next_tokens(tokens).argmax())) != END_TOKEN:
            tokens = (*tokens, token)
        return self._text(tokens)
