"""The main engine: Vosk, held to the commands, `[unk]` and decoy words where the model allows it."""

import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from speech.commands import SPOKEN_COMMANDS
from speech.errors import SpeechError
from speech.listening.engine import COSTLY_COMMANDS, Recognition
from speech.listening.naming import Favoured
from speech.listening.variations import levelled
from speech.listening.vosk_model import is_stamped, is_vosk_model, survives_trial, takes_grammar
from speech.listening.weighing import addressed_recognition, command_chances, recognition_of
from speech.native_paths import native_path
from speech.samples import RATE_HZ, Samples
from speech.vocabulary import COMMANDS, Vocabulary

_UNKNOWN = "[unk]"
# Vosk's confidence is a word's share of the lattice: under a half, some decoy fitted as well.
_ENOUGH = 0.5
_ENOUGH_IF_COSTLY = 0.9
# The models never met the digital silence of a noise-gated microphone, and hear words in it.
_DITHER = 3e-4
_PADDING_SAMPLES = RATE_HZ // 5  # a word at the very start of a file would lose its first sound
_ALTERNATIVES = 10
_NAMING = {name for name, row in SPOKEN_COMMANDS.items() if row.needs_about}
# Vosk writes numbers as the C library's locale says, and Qt sets that to the user's: "conf" : 0,93
_LOCAL_DECIMAL = re.compile(r'(" : -?[0-9]+)[^0-9\s"]+(?=[0-9])')


class VoskEngine:
    name = "Vosk"

    def __init__(self, folder: Path, vocabulary: Vocabulary) -> None:
        remedy = "Run `encircle models install vosk`."
        if not is_vosk_model(folder):
            raise SpeechError(f"{folder} holds no Vosk model. {remedy}")
        try:
            import vosk
        except (ImportError, OSError) as error:
            raise SpeechError(f"The Vosk library did not load ({error}). Reinstall Encircle.") from None
        vosk.SetLogLevel(-2)
        damaged = SpeechError(f"The Vosk model in {folder} is damaged. {remedy}")
        path = native_path(folder)
        if not (is_stamped(folder) or survives_trial(folder)):
            raise damaged
        try:
            self._model = vosk.Model(path)
        except Exception:  # vosk raises nothing narrower
            raise damaged from None
        self.vocabulary = vocabulary
        for command in COMMANDS:
            if not any(map(self._knows, vocabulary.phrases[command])):
                raise SpeechError(
                    f"The Vosk model in {folder} does not know {vocabulary.word(command)!r}. "
                    "Use a model of the vocabulary's language, or choose another word."
                )
        grammar = [json.dumps(self._grammar(), ensure_ascii=False)] if takes_grammar(folder) else []
        self._recogniser = vosk.KaldiRecognizer(self._model, RATE_HZ, *grammar)
        self._recogniser.SetWords(True)
        self._new_recogniser = vosk.KaldiRecognizer

    def _knows(self, phrase: str) -> bool:
        return all(self._model.vosk_model_find_word(word) >= 0 for word in phrase.split())

    def _grammar(self) -> list[str]:
        """Phrases that name something are left out, or "where are my kids" would be forced onto "keys"."""
        phrases = [
            each for name, said in self.vocabulary.phrases.items() if name not in _NAMING for each in said
        ]
        others = [*self.vocabulary.before_command, *self.vocabulary.after_command, *self.vocabulary.decoys]
        return list(filter(self._knows, dict.fromkeys([*phrases, *others, _UNKNOWN])))

    def recognise(
        self, samples: Samples, other_cuts: Sequence[Samples] = (), asked: bool = False, shown: bool = True
    ) -> Recognition:
        texts = []
        for cut in (samples, *other_cuts):
            words = [word for result in _decode(self._recogniser, cut) for word in result.get("result", [])]
            texts.append(" ".join(word["word"] for word in words))
            command = None if _UNKNOWN in texts[-1] else self.vocabulary.command_for(texts[-1], asked)
            enough = _ENOUGH_IF_COSTLY if command in COSTLY_COMMANDS else _ENOUGH
            if command and min(word["conf"] for word in words) >= enough:
                return recognition_of(command, {texts[-1]: 1.0}, self.vocabulary, asked)
        return Recognition(texts[0].replace(_UNKNOWN, "…") if shown else "")

    def hear_sentence(
        self,
        samples: Samples,
        other_cuts: Sequence[Samples] = (),
        asked: bool = False,
        addressed: bool = False,
    ) -> Recognition:
        """A template may name anything, so sentences are heard with no grammar."""
        texts = self._alternatives(samples)
        likeliest = max(texts, key=texts.__getitem__)
        if addressed or self.vocabulary.understanding.after_name(likeliest) is not None:
            return addressed_recognition(texts, self.vocabulary, asked)
        for command, chance in command_chances(texts, self.vocabulary, asked).items():
            if chance / sum(texts.values()) > (_ENOUGH_IF_COSTLY if command in COSTLY_COMMANDS else _ENOUGH):
                return recognition_of(command, texts, self.vocabulary, asked)
        return Recognition("")

    def hear_name(self, samples: Samples, favoured: Favoured) -> tuple[str, ...]:
        return favoured.ranked(self._alternatives(samples))

    def hear_description(self, samples: Samples) -> tuple[str, ...]:
        chances = self._alternatives(samples)
        return tuple(text for text in sorted(chances, key=chances.__getitem__, reverse=True) if text)

    def _alternatives(self, samples: Samples) -> dict[str, float]:
        """Free texts, and their odds against the best. The recogniser is large, so it is not kept."""
        recogniser = self._new_recogniser(self._model, RATE_HZ)
        recogniser.SetMaxAlternatives(_ALTERNATIVES)
        odds = {"": 1.0}
        for result in _decode(recogniser, samples):  # Vosk divides an utterance at its own pauses
            parts = result.get("alternatives", [])
            best = max((part.get("confidence", 0.0) for part in parts), default=0.0)  # a log-likelihood
            joined = [
                (chance * math.exp(part.get("confidence", 0.0) - best), f"{text} {part['text']}")
                for text, chance in odds.items()
                for part in parts
            ]
            kept = sorted(joined)[-_ALTERNATIVES:]
            odds = {" ".join(text.replace(_UNKNOWN, "").split()): chance for chance, text in kept} or odds
        return odds


def _decode(recogniser: Any, samples: Samples) -> list[dict[str, Any]]:
    samples = np.pad(levelled(samples), _PADDING_SAMPLES)
    dither = np.random.default_rng(0).normal(0, _DITHER, len(samples))
    results = []
    if recogniser.AcceptWaveform(((samples + dither) * 32767).astype(np.int16).tobytes()):
        results.append(recogniser.Result())
    results.append(recogniser.FinalResult())
    return [json.loads(_LOCAL_DECIMAL.sub(r"\1.", result)) for result in results]
