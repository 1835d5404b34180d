"""Delays and the cost of listening, through a virtual sound server: `python -m benchmarks.voice_live`."""

import argparse
import contextlib
import itertools
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from app.storage.voice_files import load_vocabulary, vosk_model_folder
from benchmarks.voice import FLITE_VOICES, load
from speech.events import Heard, VoiceEvent
from speech.samples import RATE_HZ, Samples
from speech.settings import ENGINES, VoiceSettings
from speech.vocabulary import COMMANDS
from speech.voice import Voice
from tests.support.virtual_audio import VirtualAudio, wait_until, write_speech

_REPLY = "Got it."
_REQUESTS = ("what am I holding", "can you tell me how much sugar is in this", "Encircle, is the door open")
_IDLE_S = 20
_SETTLING_S = 8  # the application loads its other models meanwhile
_BLOCK_FRAMES = 160
_RECORDING = ("--format=float32le", "--channels=1", f"--rate={RATE_HZ}", "--latency-msec=10")
_SOUNDING = 0.01
_REPLY_WAIT_S = 3.0
_AUDIBLE = 10 ** (-35 / 20)  # of a word's peak


def spoken_until(word: Path) -> float:
    """Play a word, and return when its last audible sample reached a second, plain recorder."""
    samples = load(word)
    last_audible_at = 0.0
    with (
        subprocess.Popen(
            ["parec", *_RECORDING], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as recorder,
        subprocess.Popen(["paplay", "-d", "microphone", "--latency-msec=100", str(word)]) as player,
    ):
        assert recorder.stdout
        while player.poll() is None or time.monotonic() < last_audible_at + 0.2:
            block: Samples = np.frombuffer(recorder.stdout.read(4 * _BLOCK_FRAMES), np.float32)
            if np.abs(block).max() > np.abs(samples).max() * _AUDIBLE:
                last_audible_at = time.monotonic()
        recorder.terminate()
    return last_audible_at


@contextlib.contextmanager
def first_sound() -> Iterator[list[float]]:
    """Gives a list that, after the block, holds the time at which the speaker first sounded, if it did."""
    times: list[float] = []
    command = ["parec", "-d", "speaker.monitor", *_RECORDING]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as recorder:

        def watch() -> None:
            assert recorder.stdout
            while not times and (block := recorder.stdout.read(4 * _BLOCK_FRAMES)):
                if np.abs(np.frombuffer(block, np.float32)).max() > _SOUNDING:
                    times.append(time.monotonic())

        watcher = threading.Thread(target=watch)
        watcher.start()
        yield times
        watcher.join(_REPLY_WAIT_S)
        recorder.terminate()
        watcher.join()


def report(name: str, delays_s: list[float]) -> None:
    median, high, most = np.percentile(delays_s, [50, 90, 100])
    print(
        f"{name}: median {median:.2f} s, 90th percentile {high:.2f} s, most {most:.2f} s, of {len(delays_s)}"
    )


def report_application() -> None:
    """The whole application, headless on the demo scene, told to start and reset in turn."""
    changes: queue.Queue[float] = queue.Queue()

    def watch(lines: Iterable[bytes]) -> None:
        for line in lines:
            if json.loads(line)["event"] == "state":
                changes.put(time.monotonic())

    command = [sys.executable, "-m", "app", "run", "--headless", "--source", "demo", "--mute"]
    with (
        VirtualAudio() as audio,
        tempfile.TemporaryDirectory() as home,
        subprocess.Popen(command, stdout=subprocess.PIPE, env={**os.environ, "ENCIRCLE_HOME": home}) as app,
    ):
        try:
            threading.Thread(target=watch, args=[app.stdout]).start()
            audio.wait_for_listener()
            time.sleep(_SETTLING_S)
            while not changes.empty():
                changes.get()
            delays_s = []
            for speaker, word in itertools.product(("kal16", "awb", "slt") * 2, ("start", "reset")):
                ended_at = spoken_until(write_speech(Path(home) / "word.wav", word, speaker))
                delays_s.append(changes.get(timeout=10) - ended_at)
        finally:
            app.terminate()
    report("end of word to change of state, whole application", delays_s)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=ENGINES, default="auto")
    settings = VoiceSettings(engine=parser.parse_args().engine, model_folder=vosk_model_folder())
    arrivals: queue.Queue[tuple[str | None, float]] = queue.Queue()

    def on_event(event: VoiceEvent) -> None:
        if isinstance(event, Heard) and event.command:
            arrivals.put((event.command, time.monotonic()))
            voice.say(_REPLY)

    with VirtualAudio(), tempfile.TemporaryDirectory() as folder:
        voice = Voice(settings, load_vocabulary(), on_event)
        voice.start()
        voice.prepare([_REPLY])
        wait_until(lambda: voice.hearing, 120)
        voice.say(_REPLY)
        wait_until(lambda: not voice.speaking, 120)
        cpu_s = time.process_time()
        time.sleep(_IDLE_S)
        share = (time.process_time() - cpu_s) / _IDLE_S
        print(f"{voice.engine_name}, listening to silence: {share:.1%} of a core")
        delays_s, replies_s = [], []
        for word, speaker in ((word, speaker) for word in COMMANDS for speaker in FLITE_VOICES):
            with first_sound() as sounded_at:
                ended_at = spoken_until(write_speech(Path(folder) / "word.wav", word, speaker))
            wait_until(lambda: not voice.speaking)
            command = None
            with contextlib.suppress(queue.Empty):
                command, arrived_at = arrivals.get(timeout=1)
            if command == word:
                delays_s.append(arrived_at - ended_at)
                replies_s += [at - ended_at for at in sounded_at]
            else:
                print(f"not heard: {word} by {speaker}")
        report("end of word to command", delays_s)
        report("end of word to the reply's first sound", replies_s)
        delays_s = []
        for sentence, speaker in itertools.product(_REQUESTS, FLITE_VOICES):
            ended_at = spoken_until(write_speech(Path(folder) / "word.wav", sentence, speaker))
            with contextlib.suppress(queue.Empty):
                delays_s.append(arrivals.get(timeout=_REPLY_WAIT_S)[1] - ended_at)
            wait_until(lambda: not voice.speaking)
        report("end of sentence to request", delays_s)
        delays_s = []
        for _ in range(5):
            voice.say("This answer is long enough to be cut short in the middle of it.")
            time.sleep(1.5)
            asked_at = time.monotonic()
            voice.silence()
            wait_until(lambda: not voice.speaking)
            delays_s.append(time.monotonic() - asked_at)
        report("silence() to silence", delays_s)
        voice.close()
    report_application()


if __name__ == "__main__":
    main()
