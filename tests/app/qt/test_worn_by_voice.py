"""A wearer with no keyboard: everything goes through the virtual microphone and speaker."""

import contextlib

import pytest

from app.protocol import State
from speech.listening.moonshine_engine import MoonshineEngine
from speech.vocabulary import english_vocabulary
from tests.support.rig import CIRCLING
from tests.support.virtual_audio import VirtualAudio, missing_programs, wait_until

pytestmark = pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")

NAME = "blue watch"
_TRIES = 4  # a loaded machine drops sound, and a person would say it again


def test_circle_tell_teach_reset_ask_and_hear_the_name(start_stage):
    with VirtualAudio() as audio:
        stage = start_stage({"display.mode": "hmd"}, silent=False, real_time=True)

        def hear_out():
            stage.settle()
            stage.wait_until(lambda: not stage.view.hearing.speaking)

        def say(words, obeyed):
            for _ in range(_TRIES):
                hear_out()
                audio.say(words)
                with contextlib.suppress(TimeoutError):
                    wait_until(lambda: stage.settle() or obeyed(), timeout_s=10)
                    return
            pytest.fail(f"{words!r} was never obeyed: {stage.said}")

        def asks(words):
            return lambda: stage.view.question and words in stage.view.question.text

        stage.wait_until(lambda: stage.play(6.0, 6.1) or "Encircle is ready." in stage.said)
        assert stage.worn.isVisible() and not stage.desktop.isVisible()
        say("start", lambda: stage.view.state is State.TRACKING)
        stage.play(CIRCLING[0], 5.4)
        say("tell", lambda: stage.view.state is State.TOLD)
        stage.wait_until(lambda: stage.rows("tell", "object") == [None])

        say("remember this", asks("What is it called?"))
        say(NAME, asks("I heard"))
        assert asks(NAME)()
        say("yes", lambda: not asks("I heard")())
        stage.wait_until(asks("more sides"))
        say("no", asks("say something"))
        say("no", lambda: stage.view.question is None)
        say("reset", lambda: stage.view.state is State.WAITING)

        stage.point_at_compass()
        hear_out()
        with audio.recording() as recording:
            say("what is this", lambda: stage.view.state is State.TOLD or stage.view.busy)
            stage.wait_until(lambda: len(stage.rows("tell", "say")) == 2)
            hear_out()
        stage.session.close()
    assert stage.rows("tell", "object") == [None, NAME]
    sound = recording.samples[(abs(recording.samples) > 0.01).argmax() :]
    assert NAME in MoonshineEngine(english_vocabulary()).hear_description(sound)[0].lower()
