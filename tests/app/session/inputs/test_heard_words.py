import cv2
import numpy as np
import pytest

from app.cli import main
from app.cues import parse_cues
from app.library.store import Library
from speech.events import Heard


def test_scripted_words_ask_and_answer(start_rig):
    rig = start_rig(cues=parse_cues("0.1:remember this,0.2:Coffee cup,0.3:yes,0.4:never mind"))
    rig.play(6.0, 6.6)
    assert "I heard: Coffee cup. Is that right?" in rig.said and rig.said[-1] == "Done."
    assert Library().object_names() == ["Coffee cup"] and rig.session.not_understood == []


@pytest.mark.parametrize("words", ["cancel", "Never mind."])
def test_cancel_is_no_name(rig, words):
    rig.select_compass()
    rig.command("teach")
    rig.session.request(words)
    rig.settle()
    assert rig.said[-1] == "Nothing is stored." and rig.view.question is None


def test_only_words_that_are_addressed_are_owed_a_reply(rig):
    for addressed in (False, True):
        rig.session._components.speech._on_event(Heard(None, "lovely weather", 0, 1, addressed=addressed))
        rig.settle()
    rig.session.request("lovely weather")
    rig.settle()
    assert rig.said == ["I did not understand that. Say help to hear what I can do."] * 2


def test_words_that_answer_no_question_end_a_headless_run_with_status_2(tmp_path, capsys):
    cv2.imwrite(str(tmp_path / "wall.png"), np.full((120, 160, 3), 128, np.uint8))
    run = ["run", "--headless", "--mute", "--source", str(tmp_path / "wall.png"), "--commands"]
    assert main([*run, "0:list,0:blue mug"]) == 2
    assert "'blue mug' names no command" in capsys.readouterr().err
