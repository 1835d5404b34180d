"""Run as a script: loads pyttsx3, waits for one request on standard input, answers it and exits.

pyttsx3 can hang, and on some systems speaks only once in a process, so each phrase gets its own.
"""

import contextlib
import json
import sys
import threading
from typing import Any


def _find_voice(voices: list[Any], wanted: str) -> Any | None:
    """A voice by its id, name or language, or failing that by a part of its name."""
    wanted = wanted.casefold().replace("_", "-")

    def labels(voice: Any) -> list[str]:
        names = [voice.name, voice.id, voice.id.rsplit("/", 1)[-1], *voice.languages]
        return [str(name).casefold().replace("_", "-") for name in names]

    exact = [voice for voice in voices if wanted in labels(voice)]
    regional = [voice for voice in voices if any(label.startswith(f"{wanted}-") for label in labels(voice))]
    partial = [voice for voice in voices if len(wanted) > 2 and wanted in labels(voice)[0]]
    return next(iter(exact + regional + partial), None)


def _answer(engine: Any, request: dict[str, Any]) -> dict[str, Any]:
    if "text" not in request:
        return {"voices": [voice.name for voice in engine.getProperty("voices")]}
    voice = _find_voice(engine.getProperty("voices"), request["voice"]) if request["voice"] else None
    if voice:
        engine.setProperty("voice", voice.id)
    engine.setProperty("rate", request["rate_wpm"])
    finished = threading.Event()
    engine.connect("finished-utterance", lambda **_: finished.set())
    engine.save_to_file(request["text"], request["path"])
    engine.runAndWait()
    if engine.driver_name == "espeak":  # the one driver that returns before the file is written
        finished.wait(request["timeout_s"])
    return {"voice_missing": bool(request["voice"]) and voice is None}


def main() -> None:
    with contextlib.redirect_stdout(sys.stderr):  # pyttsx3 prints
        import pyttsx3

        engine = pyttsx3.init()
        line = sys.stdin.readline()  # empty when the application has gone
        answer = _answer(engine, json.loads(line)) if line else {}
    print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
