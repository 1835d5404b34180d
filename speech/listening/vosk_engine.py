"""The main engine: Vosk, held to the commands, `[unk]` and decoy words where the model allows it."""

import json
from pathlib import Path

import numpy as np

from speech.errors import SpeechError
from speech.listening.engine import COSTLY_COMMANDS, Recognition, levelled
from speech.listening.vosk_model import is_stamped, is_vosk_model, survives_trial, takes_grammar
from speech.samples import RATE_HZ, Samples
from speech.vocabulary import COMMANDS, Vocabulary

_UNKNOWN = "[unk]"
# Vosk's confidence is a word's share of the lattice: under a half, some decoy fitted as well.
_ENOUGH = 0.5
_ENOUGH_IF_COSTLY = 0.9
# The models never met the digital silence of a noise-gated microphone, and hear words in it.
_DITHER = 3e-4
_PADDING_SAMPLES = RATE_HZ // 5  # a word at the very start of a file would lose its first sound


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
        if not (is_stamped(folder) or survives_trial(folder)):
            raise damaged
        try:
            self._model = vosk.Model(str(folder))
        except Exception:  # vosk raises nothing narrower
            raise damaged from None
        self._vocabulary = vocabulary
        for command in COMMANDS:
            if not any(map(self._knows, vocabulary.phrases[command])):
                raise SpeechError(
                    f"The Vosk model in {folder} does not know {vocabulary.word(command)!r}. "
                    "Use a model of the vocabulary's language, or choose another word."
                )
        grammar = [json.dumps(self._grammar(), ensure_ascii=False)] if takes_grammar(folder) else []
        self._recogniser = vosk.KaldiRecognizer(self._model, RATE_HZ, *grammar)
        self._recogniser.SetWords(True)

    def _knows(self, phrase: str) -> bool:
        return all(self._model.vosk_model_find_word(word) >= 0 for word in phrase.split())

    def _grammar(self) -> list[str]:
        phrases = [phrase for phrases in self._vocabulary.phrases.values() for phrase in phrases]
        return list(filter(self._knows, dict.fromkeys([*phrases, *self._vocabulary.decoys, _UNKNOWN])))

    def recognise(self, samples: Samples) -> Recognition:
        samples = np.pad(levelled(samples), _PADDING_SAMPLES)
        dither = np.random.default_rng(0).normal(0, _DITHER, len(samples))
        results = []
        if self._recogniser.AcceptWaveform(((samples + dither) * 32767).astype(np.int16).tobytes()):
            results.append(self._recogniser.Result())
        results.append(self._recogniser.FinalResult())
        words = [word for result in results for word in json.loads(result).get("result", [])]
        text = " ".join(word["word"] for word in words)
        command = self._vocabulary.command_for(text)
        enough = _ENOUGH_IF_COSTLY if command in COSTLY_COMMANDS else _ENOUGH
        if command and min(word["conf"] for word in words) >= enough:
            return Recognition(text, command)
        return Recognition(text.replace(_UNKNOWN, "…"))
