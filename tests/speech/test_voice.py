"""The real Voice, with a virtual microphone and speaker."""

import json
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import psutil
import pytest
import soxr

from speech import devices
from speech.events import Heard
from speech.own_voice import OwnVoice
from speech.samples import RATE_HZ
from speech.speaking.synthesiser import Synthesiser, list_voices
from speech.vocabulary import english_vocabulary
from tests.support.virtual_audio import RECORDING_RATE_HZ, VirtualAudio, wait_until

LONG_ANSWER = "This answer goes on and on, for much longer than anyone would want to listen. " * 4


def test_a_word_is_dated_to_when_it_was_spoken(audio, start_voice):
    voice = start_voice(mute=True)
    before = time.monotonic()
    audio.say("stop")
    after, level = time.monotonic(), voice.level
    wait_until(lambda: voice.commands)
    assert voice.commands == ["stop"]
    assert before < voice.events[0].started_at < voice.events[0].ended_at < after + 0.1
    assert voice.engine_name == "Moonshine"
    assert level > 0 or voice.level > 0
    wait_until(lambda: voice.level == 0)


@pytest.mark.parametrize(("rate_hz", "channels"), [(16_000, 1), (96_000, 4)])
def test_any_microphone(audio, start_voice, rate_hz, channels):
    with VirtualAudio(rate_hz, channels) as other:
        voice = start_voice(mute=True, microphone=devices.list_microphones()[0].upper())
        other.say("snap")
        wait_until(lambda: voice.commands)
        voice.close()
    assert voice.commands == ["snap"]


def test_sleeping_and_waking(audio, start_voice):
    voice = start_voice(mute=True)
    audio.say("go to sleep")
    wait_until(lambda: not voice.listening)
    audio.say("reset")
    time.sleep(0.3)
    audio.say("wake up")
    wait_until(lambda: voice.listening)
    voice.set_listening(False)
    wait_until(lambda: len(voice.switches) == 3)
    assert (voice.commands, voice.switches) == ([], [False, True, False])


def test_push_to_talk_keeps_a_word_that_outlasts_the_key(audio, start_voice):
    voice = start_voice(mute=True, push_to_talk=True)
    audio.say("wake up")
    time.sleep(1)
    voice.set_listening(True)
    audio.say("start")
    voice.set_listening(False)
    wait_until(lambda: voice.commands)
    assert (voice.commands, voice.switches) == (["start"], [True, False])


def test_it_never_obeys_its_own_voice_and_listens_again_after(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice()
    for text in ("stop sign", "Stop.", "Reset. Start. Clear."):
        voice.say(text)
        wait_until(lambda: voice.level > 0.3)
        voice.finish_speaking()
    time.sleep(0.7)
    audio.say("snap")
    wait_until(lambda: voice.events)
    assert [event.command for event in voice.events] == ["snap"]


def test_the_same_loop_back_is_heard_with_the_guard_off(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice(headset=True)
    voice.say("Hello.")
    wait_until(lambda: voice.events)
    assert isinstance(voice.events[0], Heard)


@pytest.mark.parametrize("key", ["started", "cleared", "stopped", "snapped", "was_reset", "silenced"])
def test_no_acknowledgement_sounds_like_a_command(moonshine, key):
    speech = Synthesiser(None).synthesise(english_vocabulary().reply(key), 175)
    assert moonshine.recognise(soxr.resample(speech.samples, speech.rate_hz, RATE_HZ)).command is None


def test_a_chime_does_not_deafen(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice()
    threading.Timer(0.2, voice.chime, ["closed"]).start()
    audio.say("stop", "awb")
    wait_until(lambda: voice.commands)
    assert voice.commands == ["stop"]


def test_a_lagging_speaker_cannot_give_a_command():
    own_voice = OwnVoice()
    own_voice.begin("Stopped.")
    own_voice.end()
    late = time.monotonic() + 0.3
    assert own_voice.sayings(["stop"], late, late + 0.4)
    assert not own_voice.sayings(["snap"], late, late + 0.4)
    assert not own_voice.sayings(["stop"], late + 1, late + 1.4)


def test_a_headset_hears_during_an_answer_which_can_be_cut_short(audio, start_voice):
    voice = start_voice(headset=True)
    voice.say(LONG_ANSWER)
    voice.say(LONG_ANSWER)
    audio.say("stop")
    wait_until(lambda: voice.commands)
    assert voice.speaking
    voice.silence()
    wait_until(lambda: not voice.speaking, 5)
    time.sleep(0.3)
    with audio.recording() as recording:
        time.sleep(0.3)
    assert (voice.commands, recording.sounding_s) == (["stop"], 0)


def test_replies_all_come_in_order_at_the_set_volume(audio, start_voice):
    texts = ["She sells sea shells.", "Nine.", "A blue mug."]
    voice = start_voice(wait=False, listen=False, volume=0.5, voice="System")
    with audio.recording() as recording:
        for text in texts:
            voice.say(text)
        voice.finish_speaking()

    def loudness(samples, rate_hz):
        edges = (np.arange(len(samples) * 50 // rate_hz) * rate_hz / 50).astype(int)
        return np.sqrt(np.add.reduceat(samples**2, edges) * 50 / rate_hz)

    played, starts = loudness(recording.samples, RECORDING_RATE_HZ), []
    for text in texts:
        speech = Synthesiser(None).synthesise(text, 175)
        expected = 0.5 * loudness(speech.samples, speech.rate_hz)
        errors = np.linalg.norm(
            np.lib.stride_tricks.sliding_window_view(played, len(expected)) - expected, axis=1
        )
        assert errors.min() < 0.5 * np.linalg.norm(expected)
        starts.append(errors.argmin())
    assert starts == sorted(starts)


@pytest.mark.parametrize(
    ("settings", "sounds"), [({}, True), ({"sounds": False}, False), ({"mute": True}, False)]
)
def test_chimes(audio, start_voice, settings, sounds):
    voice = start_voice(wait=False, listen=False, **settings)
    with audio.recording() as recording:
        voice.chime("closed")
        time.sleep(1.5)
    assert (recording.sounding_s > 0.05) == sounds


def test_rate_and_voice_are_settings_and_markup_is_text():
    def length(text="a red stapler", voice=None, rate_wpm=175):
        speech = Synthesiser(voice).synthesise(text, rate_wpm)
        assert not speech.voice_missing
        return len(speech.samples)

    plain = length()
    assert length(rate_wpm=300) < 0.8 * plain
    assert length(voice=next(name for name in list_voices() if "German" in name)) != plain
    assert length("<a> [[red]]\0 stapler") == pytest.approx(plain, rel=0.2)


def test_closing_leaves_no_thread_or_process(audio, start_voice):
    children = set(psutil.Process().children())
    voice = start_voice()
    voice.say(LONG_ANSWER)
    time.sleep(1)
    voice.close()
    wait_until(lambda: not any(thread.name.startswith("voice-") for thread in threading.enumerate()), 5)
    assert set(psutil.Process().children()) == children


def test_the_listen_command_at_the_microphone(audio, moonshine):
    command = [sys.executable, "-m", "app", "listen"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        limit = threading.Timer(60, process.kill)
        limit.start()
        assert "Listening with Moonshine" in process.stderr.readline()
        audio.say("tell")
        assert json.loads(process.stdout.readline())["command"] == "tell"
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0
        limit.cancel()


def test_stop_cuts_an_answer_short_through_a_loudspeaker(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice(volume=0.15)
    voice.say(LONG_ANSWER * 3)
    wait_until(lambda: voice.level > 0.3)
    for _ in range(3):  # a loaded machine drops samples, which no canceller survives
        audio.say("stop")
        time.sleep(1)
        if voice.commands:
            break
    assert voice.speaking
    assert set(voice.commands) == {"stop"}
    assert LONG_ANSWER.strip() in voice.unfinished
    voice.silence()
    assert voice.unfinished == ""


def test_a_name_is_dictated_and_confirmed(audio, start_voice):
    voice = start_voice(mute=True)
    assert voice.can_take_dictation
    voice.expect("name", ["Coffee Cup"])
    speaking = threading.Thread(target=audio.say, args=["it is called coffee cup"])
    speaking.start()
    wait_until(lambda: voice.hearing_speech)
    speaking.join()
    wait_until(lambda: voice.events and not voice.hearing_speech)
    assert voice.events[0].hearings[0] == "Coffee Cup"
    voice.expect("yes_no")
    audio.say("yes")
    wait_until(lambda: voice.commands)
    voice.expect(None)
    audio.say("yes")
    wait_until(lambda: len(voice.events) == 3)
    assert voice.commands == ["yes"]


def test_rate_and_volume_change_at_once_and_loud_speech_does_not_clip(audio, start_voice):
    text = "This sentence is made once and played three times."
    voice = start_voice(wait=False, listen=False)

    def played(change):
        with audio.recording() as recording:
            voice.say(text)
            change()
            voice.finish_speaking()
        return recording

    plain, loud, fast = map(played, (lambda: None, lambda: voice.set_volume(2), lambda: voice.set_rate(700)))
    assert np.linalg.norm(loud.samples) > 1.6 * np.linalg.norm(plain.samples)
    assert np.mean(np.abs(loud.samples) > 0.999) < 1e-3
    assert fast.sounding_s == pytest.approx(loud.sounding_s / 4, rel=0.3)


def test_without_the_echo_canceller_it_says_so_and_listens(audio, start_voice, monkeypatch):
    monkeypatch.setitem(sys.modules, "pywebrtc_audio", None)
    voice = start_voice()
    audio.say("stop")
    wait_until(lambda: voice.commands)
    assert len(voice.notices) == 1
    assert "pywebrtc-audio" in voice.notices[0]


def test_a_chime_is_no_name(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice()
    voice.expect("name")
    voice.chime("closed")
    wait_until(lambda: voice.level > 0.3)
    time.sleep(1.5)
    audio.say("stop")
    wait_until(lambda: voice.commands)
    assert len(voice.events) == 1


@pytest.mark.parametrize(("settings", "sounds"), [({}, True), ({"sounds": False}, False)])
def test_the_guiding_tone_obeys_the_settings(audio, start_voice, settings, sounds):
    voice = start_voice(wait=False, listen=False, **settings)
    with audio.recording() as recording:
        voice.guide(1.0, 0.5)
        time.sleep(1.5)
    assert (recording.sounding_s > 0.05) == sounds
    assert not voice.speaking


def test_stop_is_heard_over_the_guiding_tone(audio, start_voice):
    audio.feed_speaker_into_microphone()
    voice = start_voice()
    voice.guide(1.0)
    time.sleep(2)
    assert voice.commands == []
    for _ in range(3):  # a loaded machine drops samples, which no canceller survives
        audio.say("stop")
        time.sleep(1)
        if voice.commands:
            break
    assert set(voice.commands) == {"stop"}
