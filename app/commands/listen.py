"""`encircle listen`: prints the commands heard in sound files, or at the microphone."""

import argparse
import math
import queue
import signal
import time
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.support.printing import print_json, print_message
from app.storage.voice_files import load_vocabulary, vosk_model_folder
from speech.commands import SLEEP, WAKE
from speech.errors import SpeechError
from speech.events import Heard, ListeningChanged, Notice, VoiceEvent
from speech.settings import ENGINES, VoiceSettings
from speech.vocabulary import Vocabulary

if TYPE_CHECKING:
    from speech.listening.interpreter import QuestionKind
    from speech.voice import Voice

_POLL_S = 0.1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="WAV, FLAC, OGG or MP3; with none, the microphone"
    )
    parser.add_argument("--engine", choices=ENGINES, help="auto is Vosk when a model is installed")
    parser.add_argument(
        "--model", type=Path, metavar="FOLDER", help="a Vosk model other than the installed one"
    )
    parser.add_argument("--vocabulary", metavar="NAME", help="a vocabulary's name or file")
    parser.add_argument("--microphone", metavar="NAME", help="a name from `encircle devices`, or part of one")
    parser.add_argument("--question", action="store_true", help="as if a yes-or-no question were open")


def run(args: argparse.Namespace) -> int:
    settings = VoiceSettings(
        microphone=args.microphone,
        engine=args.engine or ("vosk" if args.model else "auto"),
        model_folder=args.model or vosk_model_folder(),
        mute=True,
    )
    vocabulary = load_vocabulary(args.vocabulary)
    question: QuestionKind | None = "yes_no" if args.question else None
    if args.files:
        return _listen_to_files(args.files, settings, vocabulary, question)
    return _listen_live(settings, vocabulary, question)


def _print_heard(file: str | None, heard: Heard, origin: float = 0.0) -> None:
    if heard.command is None:
        print_message(f'{"Not understood:" if heard.addressed else "Heard"} "{heard.text}".')
        return
    row = {"file": file, "t": round(heard.started_at - origin, 2), "command": heard.command}
    named = {"about": heard.about, "whether": heard.whether}
    print_json(row | {key: value for key, value in named.items() if value})


def _listen_to_files(
    files: list[str], settings: VoiceSettings, vocabulary: Vocabulary, question: "QuestionKind | None"
) -> int:
    from speech.listening.choosing import load_engine
    from speech.listening.sound_files import FileListener

    engine = load_engine(settings, vocabulary, print_message)
    status = 0
    for file in files:
        try:
            listener = FileListener(Path(file), engine)
            listener.expect(question)
            for event in listener.until(math.inf):
                if isinstance(event, Heard):
                    _print_heard(file, event)
        except SpeechError as error:
            print_message(str(error))
            status = 1
    return status


def _listen_live(settings: VoiceSettings, vocabulary: Vocabulary, question: "QuestionKind | None") -> int:
    from speech.voice import Voice

    events: queue.SimpleQueue[VoiceEvent] = queue.SimpleQueue()
    voice = Voice(settings, vocabulary, events.put)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    voice.expect(question)
    voice.start()
    try:
        _wait_for_sound(voice, events)
        origin = time.monotonic()
        print_message(f"Listening with {voice.engine_name}. Press Ctrl-C to end.")
        while True:
            _show(_next_event(events), vocabulary, origin)
    except KeyboardInterrupt:
        return 0
    finally:
        voice.close()


def _next_event(events: "queue.SimpleQueue[VoiceEvent]") -> VoiceEvent | None:
    try:
        return events.get(timeout=_POLL_S)  # on Windows, Ctrl-C cannot end a wait with no limit
    except queue.Empty:
        return None


def _wait_for_sound(voice: "Voice", events: "queue.SimpleQueue[VoiceEvent]") -> None:
    """With no keys to fall back on, a fault before the first sound ends the command."""
    while not voice.hearing:
        if isinstance(event := _next_event(events), Notice):
            if event.fault:
                raise SpeechError(event.text)
            print_message(event.text)


def _show(event: VoiceEvent | None, vocabulary: Vocabulary, origin: float) -> None:
    match event:
        case Heard():
            _print_heard(None, event, origin)
        case ListeningChanged(on=on):
            state, undo = ("Awake", SLEEP) if on else ("Asleep", WAKE)
            print_message(f'{state}. Say "{vocabulary.word(undo)}" to change that.')
        case Notice():
            print_message(event.text)
