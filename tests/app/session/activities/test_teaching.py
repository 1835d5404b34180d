import cv2
import numpy as np
import pytest
import soundfile

from app.library.store import Library
from app.protocol import State
from tests.support.rig import FPS, scene
from tests.support.virtual_audio import missing_programs, write_speech
from vision.images import read_image


def reply(rig, *texts):
    for text in texts:
        rig.session.reply(text)
        rig.settle()


def test_a_thing_pointed_at_is_named_gathered_and_described_by_keys(rig):
    rig.point_at_compass()
    rig.command("teach")
    assert (rig.view.question.kind, rig.said[-1]) == ("name", "What is it called? Type it in the window.")
    reply(rig, "my compass")
    assert rig.said[-2:] == ["I have learnt my compass.", "Shall I learn it from more sides? Press Y or N."]
    reply(rig, "yes")
    rig.show(*[scene().picture(6.0)] * 7 * FPS)
    reply(rig, "yes", "It points north.")
    (taught,) = Library().objects()
    assert (taught.name, taught.about) == ("my compass", "It points north.") and taught.view_count > 1
    assert rig.view.question is None and Library().snaps() == []


def test_a_name_given_with_the_request_is_read_back_before_it_is_stored(rig):
    rig.point_at_compass()
    rig.session.request("remember this as my compass")
    rig.settle()
    assert "compass" in rig.view.question.text and Library().objects() == []
    reply(rig, "yes")
    assert Library().object_names() == ["compass"]


def test_a_wrong_answer_is_corrected_at_once(rig):
    rig.select_compass()
    rig.command("tell", "teach")
    reply(rig, "dial", "no", "no")
    rig.command("tell")
    assert rig.rows("tell", "object") == [None, "dial"]


def test_a_might_be_is_confirmed(rig):
    rig.select_compass()
    rig.command("snap")
    for name in ("one", "other"):
        rig.session.teach(name)
    rig.command("tell", "teach")
    (maybe,) = rig.rows("tell", "maybe")
    assert rig.view.question.text.startswith(f"Is it {maybe}?")
    reply(rig, "yes")
    assert rig.said[-1] == f"I have learnt {maybe}." and rig.view.question is None


@pytest.mark.parametrize("ending", ["stop", "silence", "start"])
def test_stop_silence_or_another_command_ends_it_with_nothing_stored(rig, ending):
    rig.select_compass()
    rig.command("teach")
    if ending == "silence":
        rig.frames += 61 * FPS
        rig.play(6.2, 6.3)
    else:
        rig.command(ending)
    assert rig.view.question is None
    assert rig.said[-1] == ("Go." if ending == "start" else "Nothing is stored.")
    assert rig.view.state is (State.TRACKING if ending == "start" else State.REVIEW)
    assert Library().objects() == [] and Library().snaps() == []


def test_help_and_the_voice_leave_the_question_open_and_yes_counts_only_then(rig):
    rig.select_compass()
    reply(rig, "yes")
    assert rig.said == ["Got it."]
    rig.command("teach", "slower", "repeat")
    assert rig.said[-1] == rig.view.question.text
    rig.command("help")
    assert rig.said[-1].endswith(rig.view.question.text)


@pytest.mark.skipif(bool(missing_programs()), reason="needs flite")
def test_a_sound_file_teaches_a_name_over_a_recording(start_rig, tmp_path):
    rate_hz, phrases = 16_000, ("remember this", "compass", "yes", "no", "no")
    sound = np.zeros(3 * len(phrases) * rate_hz)
    for index, phrase in enumerate(phrases):
        samples, _ = soundfile.read(write_speech(tmp_path / "word.wav", phrase))
        sound[(3 * index + 1) * rate_hz :][: len(samples)] = samples
    soundfile.write(tmp_path / "words.wav", sound, rate_hz)
    rig = start_rig(audio_file=tmp_path / "words.wav")
    for _ in range(3 * len(phrases) + 1):
        rig.show(scene().picture(6.0))
        rig.frames += FPS - 1
    assert Library().object_names() == ["compass"], rig.said
    assert "I heard: compass. Is that right?" in rig.said and rig.said[-1] == "Done."


def held_up(image):
    frame = np.full((480, 640, 3), 190, np.uint8)
    side = image.shape[0]
    frame[240 - side // 2 :][:side, 320 - side // 2 :][:, :side] = image[..., :3]
    return frame


def disc(bgr):
    return cv2.circle(np.full((240, 240, 3), 190, np.uint8), (120, 120), 110, bgr, cv2.FILLED)


@pytest.mark.parametrize("drawn", [False, True])
def test_this_is_the_thing_in_view_now_and_it_is_said_which(rig, drawn):
    rig.show(held_up(disc((200, 60, 20))))
    if drawn:
        rig.session.select([(320 + 130 * np.cos(a), 240 + 130 * np.sin(a)) for a in np.linspace(0, 6.3, 30)])
    rig.command("tell" if drawn else "ask")
    rig.show(*[held_up(disc((30, 220, 240)))] * 3)
    rig.command("teach")
    assert rig.said[-2].startswith("Learning the thing in the middle.") and "yellow" in rig.said[-2]
    reply(rig, "duck")
    (view,) = Library().views()
    stored = read_image(Library().folder / view.file)
    assert tuple(stored[len(stored) // 2, stored.shape[1] // 2, :3]) == (30, 220, 240)


def test_this_is_the_earlier_thing_while_its_loop_still_marks_it(rig):
    rig.point_at_compass()
    rig.command("ask")
    outline = np.mean(rig.view.loop, axis=0)
    rig.play(5.9, 6.9)
    rig.command("teach")
    assert rig.said[-2].startswith("Learning what you point at.")
    assert np.mean(rig.view.loop, axis=0) == pytest.approx(outline, abs=40)
