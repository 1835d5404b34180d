"""Listening amid talk and our own echo, and dictation: `python -m benchmarks.voice_room [PART...]`."""

import argparse
import itertools
import math
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from app.storage.voice_files import vosk_model_folder
from benchmarks.voice import VOICES, load, say
from speech.events import Dictated, Heard
from speech.listening.choosing import load_engine
from speech.listening.engine import Engine
from speech.listening.sound_files import FileListener, commands_in_file
from speech.samples import RATE_HZ, Samples
from speech.settings import ENGINES, VoiceSettings
from speech.speaking import piper_voice
from speech.vocabulary import COMMANDS, english_vocabulary
from tests.support.simulated_room import LEVEL, Reply, at_level, hear_in_room
from vision.recognition.everyday import everyday_words

_WORDS = 40  # the first by name; thresholds were chosen on the others
_READING_S = 600
_ROOMS = ((-10, 0.1, 30), (0, 0.1, 30), (-10, 0.45, 30), (-10, 0.65, 200))  # echo in dB, delay in s, ppm
ANSWERS = (
    "This looks like a tin of soup, and it says serve hot with fresh bread and butter.",
    "Keep the tablets in a cool dry place, out of the reach and sight of children.",
    "The total is nineteen dollars and sixty cents, paid in cash on Saturday morning.",
    "It has a barcode, and a link to the web site of the city's public library.",
)
FRAMES = ("{}.", "It says: {}.", "Say {}, or wait.", "{}, and then {}.", "This is the {} sign.")
NAMES = (
    "blue mug, house keys, car keys, reading glasses, wallet, phone charger, remote control, water bottle, "
    "toothbrush, hair dryer, coffee jar, tea bags, tomato soup, baked beans, olive oil, peanut butter, "
    "orange juice, cereal, salt, black pepper, heart pills, eye drops, inhaler, hearing aid, bus pass, "
    "bank card, passport, notebook, stapler, scissors, screwdriver, umbrella, red scarf, winter coat, "
    "slippers, backpack, headphones, laptop, alarm clock, kettle, frying pan, dog food, shampoo, hand cream, "
    "dish soap, laundry powder, light bulb, tape measure, lunch box, white cane"
)

UNLISTED_NAMES = (
    "sextant, accordion, snorkel, trombone, sewing kit, chess set, bird seed, garden hose, shoe polish, "
    "stethoscope, harmonica, fishing rod, nutmeg, rolling pin, boomerang, horseshoe, abacus, metronome, "
    "walnut cake, spirit level"
)


def _stops(data: Path) -> list[Samples]:
    return [load(path) for path in sorted((data / "stop").iterdir())[:_WORDS]]


def _chords(length: int) -> Samples:
    """Synthetic music: a plucked chord and a drum on every beat."""
    random, t = np.random.default_rng(0), np.arange(RATE_HZ // 2) / RATE_HZ
    beats = []
    for root_hz in 110 * 2 ** (random.integers(0, 18, 16) / 12):
        notes = itertools.product((1, 1.26, 1.5), range(1, 9))
        chord = sum(np.sin(2 * np.pi * root_hz * step * n * t) / n for step, n in notes) * np.exp(-3 * t)
        beats.append(chord + random.standard_normal(len(t)) * np.exp(-40 * t))
    return np.resize(np.concatenate(beats), length).astype(np.float32)


def report_background(engine: Engine, data: Path) -> None:
    words, length = _stops(data), 4 * RATE_HZ * (_WORDS + 1)
    talk = np.concatenate([at_level(load(path)) for path in sorted((data / "talk").iterdir())])
    cpu_s = time.process_time()
    strays = list(commands_in_file(talk, engine))
    share = (time.process_time() - cpu_s) * RATE_HZ / len(talk)
    print(
        f"{len(talk) / RATE_HZ:.0f} s of talk alone: {len(strays)} commands, {share:.1%} of a core", *strays
    )
    for (name, sound), db in itertools.product({"talk": talk, "music": _chords(length)}.items(), (20, 10)):
        mixed = np.resize(at_level(sound, LEVEL * 10 ** (-db / 20)), length)
        for slot, word in enumerate(words, 1):
            mixed[4 * RATE_HZ * slot :][: len(word)] += at_level(word)
        heard = list(commands_in_file(mixed, engine))
        print(f"{name} {db} dB down:", _tally(heard, [4.0 * slot for slot in range(1, _WORDS + 1)]))
    takes = [(word, at_level(say(word, voice))) for word in COMMANDS for voice in VOICES]
    mixed = np.resize(talk / 10, length)
    for slot, (_, take) in enumerate(takes, 1):
        mixed[4 * RATE_HZ * slot :][: len(take)] += take
    found = {(int(each.started_at + 0.5) // 4, each.command) for each in commands_in_file(mixed, engine)}
    right = len(found & {(slot, word) for slot, (word, _) in enumerate(takes, 1)})
    print(f"the six words, synthetic, talk 20 dB down: {right} of {len(takes)}; wrong {len(found) - right}")


def _tally(heard: list[Heard], starts_s: list[float]) -> str:
    stops = [each for each in heard if each.command == "stop"]
    right = sum(
        any(start < stop.ended_at and stop.started_at < start + 1 for stop in stops) for start in starts_s
    )
    return f"stop heard {right} of {len(starts_s)}; other commands {len(heard) - right}"


def report_echo(engine: Engine, data: Path) -> None:
    random, sounds = np.random.default_rng(0), {text: piper_voice.synthesise(text) for text in ANSWERS}
    texts = itertools.islice(itertools.cycle(ANSWERS), _WORDS)
    replies = [Reply.of(1 + 6.5 * slot, text, sounds[text]) for slot, text in enumerate(texts)]
    moments_s = [random.uniform(reply.at_s + 0.2, reply.end_s - 1) for reply in replies]
    for echo_db, delay_s, drift_ppm in _ROOMS:
        starts_s = [moment_s + delay_s for moment_s in moments_s]
        words = list(zip(starts_s, _stops(data), strict=True))
        events = hear_in_room(engine, replies, words, echo_db, delay_s, drift=drift_ppm * 1e-6)
        heard = [each for each in events if isinstance(each, Heard)]
        room = f"echo at {echo_db} dB, {delay_s} s late, clocks {drift_ppm} ppm apart"
        print(f"over an answer, {room}:", _tally(heard, starts_s))


def report_own_reading(engine: Engine, _: Path) -> None:
    """Each text is synthesised once, and then comes back with other pauses and neighbours."""
    random, vocabulary = np.random.default_rng(0), english_vocabulary()
    phrases = [vocabulary.word(command) for command in vocabulary.phrases]
    texts = [frame.replace("{}", phrase).capitalize() for phrase in phrases for frame in FRAMES]
    sounds = {text: piper_voice.synthesise(text) for text in texts}
    for echo_db in (-10, 10):
        replies: list[Reply] = []
        while (at_s := replies[-1].end_s + random.uniform(0.25, 1.0) if replies else 1.0) < _READING_S:
            text = texts[random.integers(len(texts))]
            replies.append(Reply.of(at_s, text, sounds[text]))
        cpu_s = time.process_time()
        heard = hear_in_room(engine, replies, (), echo_db)
        share = (time.process_time() - cpu_s) / _READING_S
        print(
            f"{len(replies)} sentences, echo at {echo_db} dB: {len(heard)} commands, {share:.1%} of a core",
            *heard,
        )


def report_names(engine: Engine, _: Path) -> None:
    """Each name is said once by each of two voices. A second try is the next hearing of the same take."""
    _report_names(engine, "everyday names", NAMES)
    _report_names(engine, "names in no list", UNLISTED_NAMES)


def _report_names(engine: Engine, title: str, names: str) -> None:
    places, favoured = [], everyday_words()
    for index, name in enumerate(names.split(", ")):
        for voice in (VOICES[index % len(VOICES)], VOICES[(index + 2) % len(VOICES)]):
            listener = FileListener(np.pad(say(name, voice), 2 * RATE_HZ), engine)
            listener.expect("name", favoured)
            hearings = next((e.hearings for e in listener.until(math.inf) if isinstance(e, Dictated)), ())
            spellings = [hearing.replace(" ", "") for hearing in hearings]
            places.append(
                spellings.index(wanted) if (wanted := name.replace(" ", "")) in spellings else math.inf
            )
            if places[-1] > 1:
                print(f"  {name}, by {voice}: {hearings[:2]}")
    first, second = (np.mean(np.array(places) <= place) for place in (0, 1))
    print(f"{title}, {len(places)} takes: right at the first try {first:.2f}, within two {second:.2f}")


PARTS: dict[str, Callable[[Engine, Path], None]] = {
    "background": report_background,
    "echo": report_echo,
    "own-reading": report_own_reading,
    "names": report_names,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    parser.add_argument("--data", type=Path, default=Path("../shared/data/speech"), help="real recordings")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"no part is named {unknown.pop()}")
    settings = VoiceSettings(engine=args.engine, model_folder=vosk_model_folder())
    engine = load_engine(settings, english_vocabulary(), print)
    for name in args.parts or PARTS:
        if name in ("background", "echo") and not args.data.is_dir():
            print(f"{name} needs the recordings in {args.data}")
        else:
            PARTS[name](engine, args.data)


if __name__ == "__main__":
    main()
