"""Each fault is announced once, and mends itself where it can."""

import os
import subprocess
import sys
import time

import pytest

from speech.listening import listener
from speech.listening.moonshine_engine import MoonshineEngine
from speech.speaking import synthesiser
from tests.support.virtual_audio import wait_until


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(listener, "_RETRY_S", 0.2)


def test_no_portaudio(tmp_path, monkeypatch, start_voice):
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "sounddevice", raising=False)
    voice = start_voice(wait=False)
    wait_until(lambda: voice.notices)
    for text in ("One.", "Two."):
        voice.say(text)
        voice.finish_speaking()
    assert len(voice.notices) == 1
    assert "libportaudio2" in voice.notices[0]


def test_a_microphone_is_unplugged_and_plugged_back(audio, start_voice):
    voice = start_voice(mute=True)
    audio.unplug()
    wait_until(lambda: voice.notices)
    time.sleep(1)
    assert not voice.hearing
    audio.plug_in()
    wait_until(lambda: voice.hearing)
    audio.say("start")
    wait_until(lambda: voice.commands)
    assert voice.commands == ["start"]
    assert len(voice.notices) == 2
    assert voice.notices[1] == "The microphone works again."


def test_a_speaker_that_comes_late_is_found(audio, start_voice):
    audio.unplug()
    voice = start_voice(wait=False, listen=False, speaker="pulse")
    for text in ("One.", "Two."):
        voice.say(text)
        voice.finish_speaking()
    assert len(voice.notices) == 1
    audio.plug_in()
    with audio.recording() as recording:
        voice.say("Here I am.")
        voice.finish_speaking()
    assert recording.sounding_s > 0.3
    assert voice.notices[1:] == ["The speaker works again."]


def test_a_missing_speaker_does_not_stop_listening(audio, start_voice):
    voice = start_voice(speaker="no such speaker")
    for text in ("One.", "Two."):
        voice.say(text)
        voice.finish_speaking()
    time.sleep(1)
    audio.say("stop")
    wait_until(lambda: voice.commands)
    assert voice.commands == ["stop"]
    assert len(voice.notices) == 1


def test_a_hung_synthesiser_is_stopped_and_replaced(audio, monkeypatch, start_voice):
    with monkeypatch.context() as patch:
        patch.setattr(synthesiser, "WORKER_COMMAND", (sys.executable, "-c", "import time; time.sleep(600)"))
        patch.setattr(synthesiser, "TIMEOUT_S", 0.3)
        voice = start_voice(wait=False, listen=False, voice="System")
        voice.say("One.")
        voice.say("Two.")
        voice.finish_speaking()
        assert len(voice.notices) == 1
        assert "hung" in voice.notices[0]
        time.sleep(0.3)
        patch.setattr(synthesiser, "WORKER_COMMAND", (sys.executable, "-c", "pass"))
        voice.say("Three.")
        voice.finish_speaking()
    with audio.recording() as recording:
        voice.say("The process that waits may be a broken one.")
        voice.say("Here I am.")
        voice.finish_speaking()
    assert recording.sounding_s > 0.3
    assert voice.notices[1:] == ["The speech synthesiser works again."]


def test_an_unknown_voice_gives_way_to_the_default(audio, start_voice):
    voice = start_voice(wait=False, listen=False, voice="nobody at all")
    with audio.recording() as recording:
        voice.say("Here I am.")
        voice.finish_speaking()
    assert recording.sounding_s > 0.3
    assert "nobody at all" in voice.notices[0]


def test_the_built_in_model_stands_in_for_a_broken_one(tmp_path, audio, start_voice):
    (tmp_path / "final.mdl").write_text("damaged")
    voice = start_voice(mute=True, model_folder=tmp_path)
    assert voice.engine_name == "Moonshine"
    assert len(voice.notices) == 1
    assert "damaged" in voice.notices[0]


def test_an_error_in_the_engine_restarts_listening(audio, monkeypatch, start_voice):
    voice = start_voice(mute=True)
    with monkeypatch.context() as patch:
        patch.setattr(MoonshineEngine, "recognise", lambda *_: 1 / 0)
        audio.say("start")
        wait_until(lambda: len(voice.notices) == 2)
    audio.say("stop")
    wait_until(lambda: voice.commands)
    assert voice.commands == ["stop"]
    assert "division by zero" in voice.notices[0]


def test_listen_with_no_such_microphone_is_one_line(audio, moonshine):
    command = [sys.executable, "-m", "app", "listen", "--microphone", "no such thing"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "encircle devices" in done.stderr


def test_without_moonshine_the_remedy_is_given(monkeypatch, start_voice):
    monkeypatch.setattr("speech.listening.moonshine_network.find_spec", lambda _: None)
    voice = start_voice(wait=False, mute=True)
    wait_until(lambda: voice.notices)
    assert "encircle models install vosk" in voice.notices[0]


def test_the_runtime_is_told_not_to_report_usage(moonshine):
    assert os.environ["ORT_DISABLE_TELEMETRY"] == "1"
