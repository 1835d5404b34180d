"""How probable is it that an utterance is a request, however it is spelt?

Moonshine's search is held to what can still become a phrase or a template. So a request is found even where
the model would rather write something else, and none needs a list of mishearings.
"""

import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from speech.listening.engine import COSTLY_COMMANDS, Recognition
from speech.listening.moonshine_network import Decoding, MoonshineNetwork, max_tokens
from speech.listening.spelling import beginnings, likeliest_text, spell
from speech.listening.variations import first_variations, second_variations
from speech.listening.weighing import addressed_recognition, command_chances, recognition_of
from speech.samples import RATE_HZ, Samples
from speech.vocabulary import COMMANDS, Vocabulary, plain_words

# The model chooses among all English words, so a few percent on a command is strong evidence.
# Unrelated words stay under 0.01; what passes beside the commands is some of their rhymes.
_ENOUGH = 0.025
_ENOUGH_IF_COSTLY = 0.05
_ENOUGH_FOR_OTHERS = 0.012  # these are long, so other speech seldom comes near them
# The templates allow so many short texts that some talk is near one of them. Few long texts are.
_ENOUGH_BY_WORDS = (0.15, 0.04, 0.012, 0.005, 0.002)
# "Up" and "happy" come near "help", and "go" near "go on". A wrong "yes" would store a wrong name.
# The model gives "snap", "say again" and "speak slower" little even when they are plain.
_ENOUGH_FOR = {
    "snap": 0.012,
    "help": 0.03,
    "repeat": 0.006,
    "slower": 0.006,
    "more": 0.02,
    "yes": 0.12,
    "no": 0.04,
}
_SHORT_ASK_WORDS, _ENOUGH_FOR_A_SHORT_ASK = 3, 0.05  # an echoing "reset" comes near "what is it"
# "Snap snap" and "tell please" are such odd English that the model gives them little, and other speech less.
_ODD_IN_COMPANY, _SHARE_IF_ODD = ("start", "snap", "tell"), 0.15
_ENOUGH_FOR_THE_NAME = 0.015  # the model does not know it, and spreads its chance over many spellings
_CLOSE_RIVAL = 0.4  # between two commands so close, no answer is better than the wrong one
# The model has met "stop" and "what's that" far more often than a lone "start" or "reset", and leans to them.
_ODDS_AMONG_RIVALS = {"start": 2.5, "reset": 2.5}
_SURE, _NO_RIVAL = 0.25, 0.1  # a lone word with less, or more of a rival, is heard again
_NEGLIGIBLE = 0.002
_HEARINGS = 3  # a doubtful word is heard in several ways, whose errors differ, and needs this many shares
_WORD_SAMPLES, _LONG_SAMPLES = RATE_HZ * 3 // 2, RATE_HZ * 5 // 2  # margins included
_BEAMS, _FREE_BEAMS = 5, 3
_SHOWN_TOKENS = 10  # bounds the delay; most commands take two to five
_DEPTH = 0.01  # of the likeliest text: a request, or a word that the templates list, can win from here


class RequestSearch:
    def __init__(self, network: MoonshineNetwork, vocabulary: Vocabulary) -> None:
        self._network, self._vocabulary = network, vocabulary
        self._understanding = vocabulary.understanding
        self._phrases = {asked: beginnings(vocabulary.wordings(asked)) for asked in (False, True)}

    def in_brief(
        self, samples: Samples, other_cuts: Sequence[Samples], asked: bool, shown: bool
    ) -> Recognition:
        first = self._network.listen(samples)
        if request := self._request(
            first, max_tokens(samples), other_cuts or first_variations(samples), asked
        ):
            return request
        return Recognition(plain_words(self._text(first, _SHOWN_TOKENS)) if shown else "")

    def in_sentence(
        self, samples: Samples, other_cuts: Sequence[Samples], asked: bool, addressed: bool
    ) -> Recognition:
        decoding, tokens = self._network.listen(samples), max_tokens(samples)
        calls = {} if addressed else self._calls(decoding)
        if sum(calls.values()) >= _ENOUGH_FOR_THE_NAME:
            return self._addressed(decoding, tokens, asked, [plain_words(call) for call in calls])
        tightest = min((samples, *other_cuts), key=len)
        # A word has the fewest clues, so it is given up last. A long sentence has no time for more.
        tries = 3 if len(tightest) < _WORD_SAMPLES else 1
        most = 1 if len(tightest) > _LONG_SAMPLES else None
        others = itertools.islice(itertools.chain(other_cuts, second_variations(tightest)), most)
        if not addressed and (request := self._request(decoding, tokens, others, asked, tries)):
            return request
        if addressed or (tries == 1 and self._understanding.after_name(self._text(decoding, tokens))):
            return self._addressed(decoding, tokens, asked)
        return Recognition("")

    def _request(
        self, first: Decoding, tokens: int, others: Iterable[Samples], asked: bool, tries: int = 2
    ) -> Recognition | None:
        """The request that this is, whoever it was said to. With no sign of one, it gets so many `tries`."""
        texts = Counter(self._request_texts(first, tokens, asked))
        total, rival, best = self._leader(texts, asked)
        for hearings, other in enumerate(others, 1):
            least = max(self._enough(best, asked) * _HEARINGS, _SURE if " " not in best.text else 0.0)
            sure = total >= least and rival < _NO_RIVAL
            if sure or (total < _NEGLIGIBLE and hearings >= tries):
                break
            texts.update(self._request_texts(self._network.listen(other), tokens, asked))
            total, rival, best = self._leader(texts, asked)
        if total < self._enough(best, asked) * _HEARINGS or rival >= _CLOSE_RIVAL:
            return None
        return None if best.command in COSTLY_COMMANDS and self._is_longer_form(first, best.command) else best

    def _enough(self, request: Recognition, asked: bool) -> float:
        if request.command in (*COSTLY_COMMANDS, "question"):  # that one sends a picture
            return _ENOUGH_IF_COSTLY
        words = len((text := plain_words(request.text)).split())
        if request.command == "ask" and words <= _SHORT_ASK_WORDS:
            return _ENOUGH_FOR_A_SHORT_ASK
        if command := self._vocabulary.command_for(text, asked):
            enough = _ENOUGH_FOR.get(command, _ENOUGH if command in COMMANDS else _ENOUGH_FOR_OTHERS)
            odd = command in _ODD_IN_COMPANY and text not in self._vocabulary.phrases[command]
            return enough * _SHARE_IF_ODD if odd else enough
        return _ENOUGH_BY_WORDS[min(words, len(_ENOUGH_BY_WORDS)) - 1]

    def _leader(self, texts: Mapping[str, float], asked: bool) -> tuple[float, float, Recognition]:
        """The likeliest command's chance, the next one's share of that, and its recognition."""
        chances = command_chances(texts, self._vocabulary, asked)
        if not any(chances.values()):
            return 0.0, 0.0, Recognition("")
        odds = {command: chance * _ODDS_AMONG_RIVALS.get(command, 1) for command, chance in chances.items()}
        command = max(odds, key=odds.__getitem__)
        first, second, *_ = sorted([*odds.values(), 0.0], reverse=True)
        return chances[command], second / first, recognition_of(command, texts, self._vocabulary, asked)

    def _addressed(
        self, decoding: Decoding, tokens: int, asked: bool, calls: Sequence[str] = ()
    ) -> Recognition:
        """Any words may follow the name, so here the search is free too."""

        def allows(text: str) -> bool:
            words = plain_words(text)
            return not calls or any(call.startswith(words) or words.startswith(f"{call} ") for call in calls)

        texts = spell(decoding, self._network.pieces, _FREE_BEAMS, tokens, allows=allows)
        texts |= self._request_texts(decoding, tokens, asked, max(texts.values()) * _DEPTH)
        return addressed_recognition(texts, self._vocabulary, asked)

    def _request_texts(
        self, decoding: Decoding, tokens: int, asked: bool, least: float = _NEGLIGIBLE / 2
    ) -> dict[str, float]:
        phrases, templates = self._phrases[asked], self._understanding.requests

        def allows(text: str) -> bool:
            return (words := plain_words(text)) in phrases or templates.allow(words)

        return spell(decoding, self._network.pieces, _BEAMS, tokens, least, allows, _DEPTH)

    def _calls(self, decoding: Decoding) -> dict[str, float]:
        """The ways in which the sound may begin with Encircle's name."""
        calls = self._understanding.calls
        return spell(
            decoding,
            self._network.pieces,
            _BEAMS,
            _SHOWN_TOKENS,
            _NEGLIGIBLE,
            lambda text: calls.allow(plain_words(text)),
            ends=lambda text: calls.are_whole(plain_words(text)),
        )

    def _is_longer_form(self, decoding: Decoding, command: str) -> bool:
        """Whether the likeliest text only begins with the command, as "cleared" and "resetting" do."""
        words = plain_words(self._text(decoding, _SHOWN_TOKENS))
        begins = words.startswith(self._vocabulary.phrases[command])
        return begins and not self._vocabulary.understand(words, addressed=False)

    def _text(self, decoding: Decoding, tokens: int) -> str:
        return likeliest_text(decoding, self._network.pieces, tokens)
