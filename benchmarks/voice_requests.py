"""Requests in people's own words, and what listening costs: `python -m benchmarks.voice_requests`.

The delay is the sound that had to pass, plus the CPU time of the last step, so a busy machine hardly changes
it. `benchmarks.voice_live` measures it through a sound server.
"""

import argparse
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from app.storage.voice_files import vosk_model_folder
from benchmarks.voice import load, say
from speech.events import Heard
from speech.listening.choosing import load_engine
from speech.listening.endpointing import Endpointer
from speech.listening.engine import Engine
from speech.listening.interpreter import Interpreter, Question
from speech.listening.switch import ListeningSwitch
from speech.samples import RATE_HZ, Samples
from speech.settings import ENGINES, VoiceSettings
from speech.vocabulary import english_vocabulary

_VOICES = ("slt", "rms", "awb")
_BLOCK = RATE_HZ // 50
_ROOM_NOISE = 3e-4
_AUDIBLE = 10 ** (-35 / 20)  # of a sentence's peak
_SILENCE_S = 60


def requests_in(sound: Samples, engine: Engine) -> Iterator[tuple[Heard, float]]:
    """Each request, as a microphone's stream would give it, and the second at which it would be known."""
    endpointer, interpreter, known_s = Endpointer(), Interpreter(engine, ListeningSwitch()), 0.0
    for start in range(0, len(sound), _BLOCK):
        cpu_s = time.process_time()
        utterances = endpointer.feed(sound[start : start + _BLOCK])
        events = [event for each in utterances for event in interpreter.events(each, Question())]
        known_s = max(known_s, (start + _BLOCK) / RATE_HZ) + time.process_time() - cpu_s
        yield from ((e, known_s) for e in events if isinstance(e, Heard) and (e.command or e.addressed))


def in_a_room(sound: Samples) -> Samples:
    padded = np.pad(sound, RATE_HZ)
    return padded + np.random.default_rng(0).standard_normal(len(padded), np.float32) * _ROOM_NOISE


def report_sentences(engine: Engine) -> None:
    """The voices take turns."""
    table = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    cases = [(wanted, sentence) for wanted, sentences in table.items() for sentence in sentences]
    understood, mistaken, ignored, delays_s = [], [], [], []
    for index, (wanted, sentence) in enumerate(cases):
        command, _, about = wanted.partition(" ")
        sound = in_a_room(say(sentence, _VOICES[index % len(_VOICES)]))
        heard, known_s = next(requests_in(sound, engine), (None, 0.0))
        right = heard.command == command and about in heard.about.lower() if heard else command == "none"
        if command == "none":
            ignored.append(right)
        else:
            understood.append(right)
            mistaken.append(bool(heard and heard.command) and not right)
        if right and heard:
            delays_s.append(known_s - np.flatnonzero(abs(sound) > abs(sound).max() * _AUDIBLE)[-1] / RATE_HZ)
        if not right:
            print(f"  {sentence!r}: {heard and (heard.command, heard.text)}")
    print(
        f"{len(understood)} requests: understood {np.mean(understood):.3f}, mistaken {np.mean(mistaken):.3f}"
    )
    print(f"{len(ignored)} remarks: ignored {np.mean(ignored):.3f}")
    median, high, most = np.percentile(delays_s, [50, 90, 100])
    print(f"last word to request: median {median:.2f} s, 90th percentile {high:.2f} s, most {most:.2f} s")


def report_cost(title: str, sounds: list[Samples], engine: Engine) -> None:
    cpu_s = time.process_time()
    heard = [each.text for sound in sounds for each, _ in requests_in(sound, engine)]
    length_s = sum(map(len, sounds)) / RATE_HZ
    print(
        f"{title}, {length_s:.0f} s: {(time.process_time() - cpu_s) / length_s:.1%} of a core; heard {heard}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    parser.add_argument("--data", type=Path, default=Path("../shared/data/speech"), help="real recordings")
    parser.add_argument("--only", choices=("sentences", "cost"))
    args = parser.parse_args()
    settings = VoiceSettings(engine=args.engine, model_folder=vosk_model_folder())
    engine = load_engine(settings, english_vocabulary(), print)
    if args.only != "cost":
        report_sentences(engine)
    if args.only != "sentences":
        report_cost("silence", [in_a_room(np.zeros(_SILENCE_S * RATE_HZ, np.float32))], engine)
        if talk := sorted(args.data.glob("conversation/*")):
            report_cost("conversation", [load(path) for path in talk], engine)


if __name__ == "__main__":
    main()
