"""The built-in engine. Dictation is here, and `moonshine_requests` hears commands."""

from collections import defaultdict
from collections.abc import Sequence

from speech.errors import SpeechError
from speech.listening.engine import Recognition
from speech.listening.moonshine_network import MoonshineNetwork, max_tokens
from speech.listening.moonshine_requests import RequestSearch
from speech.listening.naming import Favoured
from speech.listening.spelling import spell
from speech.listening.variations import OTHER_SPEEDS, at_speed
from speech.networks import release_memory
from speech.samples import Samples
from speech.vocabulary import Vocabulary, plain_words

_LONG_PADDING_S = (0.4, 0.6)
_NAME_BEAMS, _LETTER_BEAMS, _WORD_BEAMS, _FREE_BEAMS = 10, 8, 4, 3
_NAME_DEPTH = 0.0005  # a favoured name can win from this far behind
_LEAST_NAME = 1e-7
_SURE_NAME = 0.5
_DESCRIPTION_DEPTH = 0.05  # the search also meets every unfinished beginning of the text


class MoonshineEngine:
    name = "Moonshine"

    def __init__(self, vocabulary: Vocabulary) -> None:
        if not vocabulary.english:
            raise SpeechError(
                f"The built-in speech model knows only English, not {vocabulary.language!r}. "
                "Install a Vosk model of that language with `encircle models install vosk PATH`."
            )
        self.vocabulary = vocabulary
        self._network = MoonshineNetwork()
        self._requests = RequestSearch(self._network, vocabulary)

    def recognise(
        self, samples: Samples, other_cuts: Sequence[Samples] = (), asked: bool = False, shown: bool = True
    ) -> Recognition:
        return self._requests.in_brief(samples, other_cuts, asked, shown)

    def hear_sentence(
        self,
        samples: Samples,
        other_cuts: Sequence[Samples] = (),
        asked: bool = False,
        addressed: bool = False,
    ) -> Recognition:
        return self._requests.in_sentence(samples, other_cuts, asked, addressed)

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        chances: dict[str, float] = defaultdict(float)
        pieces, tokens = self._network.pieces, max_tokens(samples)
        searches = (
            (favoured.begins_words, _WORD_BEAMS),
            (favoured.begins_name, _NAME_BEAMS),
            (favoured.letters.begins_spelling, _LETTER_BEAMS),
        )
        for speed in (1.0, *OTHER_SPEEDS):
            decoding = self._network.listen(at_speed(samples, speed), _LONG_PADDING_S)
            texts = spell(decoding, pieces, _FREE_BEAMS, tokens)
            for allows, width in searches:
                texts |= spell(decoding, pieces, width, tokens, _LEAST_NAME, allows, _NAME_DEPTH)
            for text, chance in texts.items():
                chances[text] += chance
            if max(chances.values()) > _SURE_NAME:
                break
        return favoured.ranked(chances)

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        texts = spell(self._network.listen(samples), self._network.pieces, _FREE_BEAMS, max_tokens(samples))
        release_memory()
        spelt: dict[str, str] = {}
        for text in sorted(texts, key=texts.__getitem__, reverse=True):
            if plain_words(text) and texts[text] >= max(texts.values()) * _DESCRIPTION_DEPTH:
                spelt.setdefault(plain_words(text), text.strip())
        return tuple(spelt.values())
