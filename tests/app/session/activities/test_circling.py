"""A word takes effect as of when it was spoken."""

import numpy as np
import pytest
import soundfile

from app.cues import Cue
from app.protocol import Command, State
from app.settings.file import load_settings
from speech.request import Request
from tests.support.rig import FPS, wait_for
from tests.support.virtual_audio import VirtualAudio, missing_programs, write_speech

needs_audio = pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")


def test_what_the_finger_does_while_a_word_is_recognised_is_not_in_the_loop(start_rig):
    begins_s = 1.0
    late_start = Cue(0.9, Request(Command.START), spoken_t=0.3)
    late_stop = Cue(3.9, Request(Command.STOP), spoken_t=3.0)
    rig = start_rig({"tracking.anchor": False}, cues=(late_start, late_stop), stream=True)
    rig.play(begins_s, begins_s + 4.0)
    assert rig.view.state is State.REVIEW
    tips = rig.rows("pointer", "xy")
    assert rig.view.path[0] == pytest.approx(tips[round(0.3 * FPS) + 1], abs=12)
    assert rig.view.path[-1] == pytest.approx(tips[3 * FPS], abs=8)
    assert tips[round(3.7 * FPS)] != pytest.approx(tips[3 * FPS], abs=40)


def test_a_word_begun_before_the_loop_has_closed_still_ends_it(start_rig):
    rig = start_rig(cues=(Cue(0, Request(Command.START)), Cue(3.0, Request(Command.STOP), spoken_t=1.2)))
    rig.play(1.0, 4.2)
    assert rig.view.state is State.REVIEW


@needs_audio
def test_a_sound_file_gives_its_words_at_their_times(start_rig, tmp_path):
    rate_hz = 16_000
    sound = np.zeros(4 * rate_hz)
    for at_s, word in ((0.5, "start"), (2.5, "reset")):
        samples, _ = soundfile.read(write_speech(tmp_path / "word.wav", word))
        sound[int(at_s * rate_hz) :][: len(samples)] = samples
    soundfile.write(tmp_path / "words.wav", sound, rate_hz)
    rig = start_rig(audio_file=tmp_path / "words.wav")
    rig.show(*[np.zeros((48, 64, 3), np.uint8)] * 4 * FPS)
    assert rig.rows("state", "state") == ["tracking", "waiting"]
    assert rig.rows("state", "t") == pytest.approx([1.2, 3.2], abs=0.4)


@needs_audio
def test_the_microphone_commands_and_the_speaker_replies(start_rig):
    with VirtualAudio() as audio:
        rig = start_rig(silent=False, real_time=True)
        wait_for(lambda: rig.view.hearing.engine)
        audio.wait_for_listener()
        with audio.recording() as recording:
            audio.say("start")
            wait_for(lambda: rig.view.state is State.TRACKING)
            rig.settle()
            wait_for(lambda: not rig.view.hearing.speaking)
        assert rig.view.heard.text == "start"
        assert recording.sounding_s > 0.1

        rig.session.set_listening(False)
        wait_for(lambda: not rig.view.hearing.listening)
        rig.change({"speaking.volume": 0.5})
        wait_for(lambda: load_settings().speaking.volume == 0.5)
        wait_for(lambda: rig.view.hearing.engine)
        assert not rig.view.hearing.listening
        wait_for(lambda: audio.say("wake up") or rig.view.hearing.listening)
        wait_for(lambda: rig.view.caption.text == "Listening.")
        rig.session.close()
