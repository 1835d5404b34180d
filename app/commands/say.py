"""`encircle say`: speaks texts as answers are spoken, or shows the words that the voice is given."""

import argparse
import dataclasses
import queue
from typing import TYPE_CHECKING

from app.commands.support.printing import print_json, print_message
from speech.errors import SpeechError
from speech.events import Notice, VoiceEvent

if TYPE_CHECKING:
    from speech.voice import Voice

_POLL_S = 0.05


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("texts", nargs="+", metavar="TEXT", help="put -- before one that starts with a dash")
    parser.add_argument("--json", action="store_true", help="print each text and its words as a JSON line")
    parser.add_argument("--mute", action="store_true", help="print the words, and make no sound")


def run(args: argparse.Namespace) -> int:
    from app.settings.file import load_settings
    from app.settings.voice import voice_settings
    from app.storage.voice_files import load_vocabulary
    from speech.speaking.pronouncing import pieces_to_say
    from speech.voice import Voice

    settings = load_settings()
    vocabulary = load_vocabulary(settings.listening.vocabulary or None)
    wanted = dataclasses.replace(voice_settings(settings), listen=False, push_to_talk=False)
    if wanted.mute and not args.mute:
        print_message("Speech is muted in the settings, so the words are only printed.")
    events: queue.SimpleQueue[VoiceEvent] = queue.SimpleQueue()
    voice = Voice(dataclasses.replace(wanted, mute=wanted.mute or args.mute), vocabulary, events.put)
    voice.start()
    try:
        for text in args.texts:
            words = " ".join(piece.text for piece in pieces_to_say(text, vocabulary))
            if args.json:
                print_json({"text": text, "words": words})
            else:
                print(words, flush=True)
            voice.say(text)
            _wait_until_said(voice, events)
    finally:
        voice.close()
    return 0


def _wait_until_said(voice: "Voice", events: "queue.SimpleQueue[VoiceEvent]") -> None:
    while voice.speaking or not events.empty():
        try:
            event = events.get(timeout=_POLL_S)
        except queue.Empty:
            continue
        if isinstance(event, Notice):
            if event.fault:
                raise SpeechError(event.text)
            print_message(event.text)
