"""How often commands are heard, and how often wrongly: `python -m benchmarks.voice`.

Real recordings are split by speaker. The thresholds were chosen on the tuning half alone.
"""

import argparse
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soxr

from app.storage.voice_files import vosk_model_folder
from speech.commands import ANSWER_PHRASES
from speech.events import Heard, VoiceEvent
from speech.listening.choosing import load_engine
from speech.listening.engine import Engine
from speech.listening.interpreter import Interpreter, Question
from speech.listening.sound_files import primed
from speech.listening.switch import ListeningSwitch
from speech.samples import RATE_HZ, Samples, read_blocks
from speech.settings import ENGINES, VoiceSettings
from speech.speaking import piper_voice
from speech.vocabulary import Vocabulary, english_vocabulary
from tests.support.virtual_audio import write_speech

FLITE_VOICES = ("kal16", "awb", "rms", "slt")
VOICES = (*FLITE_VOICES, piper_voice.NAME)
STRETCHES = (0.85, 1.0, 1.25)
SNR_DB = 10
HALVES = ("tuning", "held-out")
NEAR_MISSES = (
    "star, smart, art, clean, here, cheer, top, shop, step, stock, stuff, nap, snack, slap, map, well, sell, "
    "tall, ten, hotel, set, recent, preset, rest, stop sign, tell me, do not stop, make up, "
    "hello, held, go home, again, thank you, what is it for"
)


def load(path: Path) -> Samples:
    return np.concatenate(list(read_blocks(path)))


class _Tally(ListeningSwitch):
    def __init__(self, found: list[str]) -> None:
        super().__init__()
        self._found = found

    def judge(self, heard: Heard) -> list[VoiceEvent]:
        self._found += filter(None, [heard.command])
        return []


def commands_in(samples: Samples, engine: Engine, asked: bool = False) -> list[str]:
    """Sleeping and waking are among them."""
    found: list[str] = []
    interpreter = Interpreter(engine, _Tally(found))
    endpointer, blocks = primed(iter([samples]))
    for utterance in [*(each for block in blocks for each in endpointer.feed(block)), *endpointer.finish()]:
        interpreter.events(utterance, Question("yes_no" if asked else None), shown=False)
    return found


def with_noise(word: Samples, noise: Samples, random: np.random.Generator) -> Samples:
    """The word amid noise that is SNR_DB below the power of its voiced part."""
    powers = (word[: len(word) // 160 * 160].reshape(-1, 160) ** 2).mean(axis=1)
    noise_power = powers[powers > powers.max() / 1000].mean() / 10 ** (SNR_DB / 10)
    padded = np.pad(word, (RATE_HZ, RATE_HZ // 2))
    start = random.integers(len(noise) - len(padded))
    piece = noise[start : start + len(padded)]
    return np.asarray(padded + piece * np.sqrt(noise_power / piece.var()), np.float32)


def half_of(path: Path) -> str:
    if path.parent.name == "noise":
        return HALVES["tap" in path.name]
    speaker = path.name.split("_nohash")[0].split("_")[-1].split("-")[0]
    return HALVES[zlib.crc32(speaker.encode()) % 2]


def report_real(data: Path, engine: Engine, noises: dict[str, Samples]) -> None:
    random = np.random.default_rng(0)
    for half in HALVES:
        files = {
            group: [path for path in sorted((data / group).iterdir()) if half_of(path) == half]
            for group in ("stop", "other", "talk", "noise")
        }
        heard = {group: [commands_in(load(path), engine) for path in paths] for group, paths in files.items()}
        false = [c for group in heard for one in heard[group] for c in one if (group, c) != ("stop", "stop")]
        print(f"real, {half} half:", ", ".join(f"{len(paths)} {group}" for group, paths in files.items()))
        print(
            f"  stop heard {sum('stop' in one for one in heard['stop'])}; false commands {len(false)}", *false
        )
        for name, noise in noises.items():
            noisy = [commands_in(with_noise(load(path), noise, random), engine) for path in files["stop"]]
            wrong = sum(command != "stop" for one in noisy for command in one)
            print(
                f"  with {name} at {SNR_DB} dB: stop heard {sum('stop' in o for o in noisy)}; wrong {wrong}"
            )


def say(text: str, voice: str, stretch: float = 1.0) -> Samples:
    """Piper's takes differ by themselves, so they are not stretched."""
    if voice == piper_voice.NAME:
        speech = piper_voice.synthesise(f"{text.capitalize()}.")
        return np.asarray(soxr.resample(speech.samples, speech.rate_hz, RATE_HZ))
    with tempfile.TemporaryDirectory() as folder:
        return load(write_speech(Path(folder) / "word.wav", text, voice, stretch))


def spoken(text: str, stretches: tuple[float, ...]) -> Iterator[Samples]:
    return (say(text, voice, stretch) for voice in VOICES for stretch in stretches)


def report_synthetic(vocabulary: Vocabulary, engine: Engine, noises: dict[str, Samples]) -> None:
    random = np.random.default_rng(0)
    print(f"synthetic, {len(VOICES)} voices at {len(STRETCHES)} speeds: share heard (wrong commands)")
    for command in vocabulary.phrases:
        words = list(spoken(vocabulary.word(command), STRETCHES))
        takes = {"quiet": [np.pad(word, RATE_HZ // 2) for word in words]} | {
            n: [with_noise(w, noise, random) for w in words] for n, noise in noises.items()
        }
        cells = []
        for name, recordings in takes.items():
            heard = [commands_in(recording, engine, command in ANSWER_PHRASES) for recording in recordings]
            wrong = sum(other != command for one in heard for other in one)
            cells.append(f"{name} {np.mean([command in one for one in heard]):.2f} ({wrong})")
        print(f"  {command:9}", *cells, sep="  ")
    phrases = NEAR_MISSES.split(", ")
    taken = [
        f"{p}>{c}"
        for p in phrases
        for word in spoken(p, (1.1,))
        for c in commands_in(np.pad(word, RATE_HZ // 2), engine)
    ]
    print(f"near misses obeyed: {len(taken)} of {len(phrases) * len(VOICES)}", *taken)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    parser.add_argument("--data", type=Path, default=Path("../shared/data/speech"), help="real recordings")
    parser.add_argument("--only", choices=("real", "synthetic"))
    args = parser.parse_args()
    vocabulary = english_vocabulary()
    engine = load_engine(
        VoiceSettings(engine=args.engine, model_folder=vosk_model_folder()), vocabulary, print
    )
    print(f"engine: {engine.name}")
    if args.data.is_dir():
        noises = {path.stem: load(path) for path in sorted((args.data / "noise").iterdir())}
        if args.only != "synthetic":
            report_real(args.data, engine, noises)
    else:
        print(f"{args.data} is absent, so only synthetic speech is measured")
        noises = {"white noise": np.random.default_rng(0).standard_normal(30 * RATE_HZ, np.float32)}
    if args.only != "real":
        report_synthetic(vocabulary, engine, noises)


if __name__ == "__main__":
    main()
