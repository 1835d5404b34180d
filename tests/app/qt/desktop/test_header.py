import subprocess

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from app.protocol import State
from tests.support.virtual_audio import VirtualAudio, missing_programs, write_speech

pytestmark = pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")


@pytest.fixture
def audio():
    with VirtualAudio() as devices:
        yield devices


def listening_stage(start_stage, changes=None):
    stage = start_stage({"speaking.mute": True} | (changes or {}), silent=False)
    stage.session.set_listening(True)
    stage.wait_until(lambda: stage.view.hearing.arriving)
    return stage


def test_the_header_shows_that_it_listens_the_level_the_word_and_a_lost_microphone(
    audio, start_stage, tmp_path
):
    stage = listening_stage(start_stage)
    header, levels = stage.desktop.microphone, []
    stage.wait_until(lambda: header.status.text() == "Listening")
    assert stage.live.commands.advice.text().endswith("say “what is this”.")
    header.level.valueChanged.connect(levels.append)
    word = write_speech(tmp_path / "start.wav", "start")
    with subprocess.Popen(["paplay", "-d", "microphone", "--latency-msec=100", word]):
        stage.wait_until(lambda: header.status.text().startswith("Heard"))
    assert max(levels) > 20
    stage.wait_until(lambda: stage.view.state is State.TRACKING)

    stage.press(Qt.Key.Key_M)
    stage.wait_until(lambda: not header.switch.isChecked())
    stage.click(header.switch)
    stage.wait_until(lambda: stage.view.hearing.listening)
    stage.command("reset")
    audio.unplug()
    stage.wait_until(lambda: header.status.text() == "No microphone")
    assert stage.live.commands.advice.text().endswith("press “what is this”.")


def test_push_to_talk_listens_only_while_its_key_or_button_is_held(audio, start_stage):
    stage = listening_stage(start_stage, {"listening.push_to_talk": True})
    stage.session.set_listening(False)
    stage.wait_until(lambda: stage.desktop.microphone.status.text() == "Hold V to talk")
    stage.focus()
    picture, switch, left = stage.live.picture, stage.desktop.microphone.switch, Qt.MouseButton.LeftButton
    for hold, let_go in (
        (lambda: QTest.keyPress(picture, Qt.Key.Key_V), lambda: QTest.keyRelease(picture, Qt.Key.Key_V)),
        (lambda: QTest.mousePress(switch, left), lambda: QTest.mouseRelease(switch, left)),
        (lambda: QTest.keyPress(picture, Qt.Key.Key_V), stage.desktop.show_library),
    ):
        hold()
        stage.wait_until(lambda: stage.view.hearing.listening)
        let_go()
        stage.wait_until(lambda: not stage.view.hearing.listening)
