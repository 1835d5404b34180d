import json
from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.cli import main
from app.errors import AppError
from app.hand_models import default_hand_model, hand_model_path, load_hand_model, save_hand_model
from benchmarks.contour.scripts import clicking, filmed
from vision.detectors.contour.hand_model import HandColour, HandShape
from vision.detectors.contour.model_format import check_shape, encode_model, shipped_model
from vision.detectors.contour.templates import Templates
from vision.errors import VisionError

BACK = shipped_model("back")


def test_a_saved_model_comes_back_and_becomes_the_default():
    model = replace(BACK, colour=HandColour((0.3, 0.1), ((0.01, 0.002), (0.002, 0.02))))
    assert default_hand_model() is None
    path = save_hand_model("default", model)
    assert default_hand_model() == load_hand_model(str(path)) == model


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_model_saved_on_windows_reads_the_same(tmp_path, encoding):
    path = tmp_path / "hånd.json"
    path.write_text(encode_model(BACK), encoding, newline="\r\n")
    assert load_hand_model(path) == BACK


def changed(**keys):
    return json.dumps({**json.loads(encode_model(BACK)), **keys})


def with_shape(**keys):
    return changed(shapes=[{**vars(BACK.shapes[0]), **keys}])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (changed(version=2), "newer"),
        (encode_model(BACK)[:200], "line 3"),
        ("[]", "not a hand model"),
        ("[" * 100_000, "not a hand model"),
        (changed(shapes=[]), "shapes"),
        (changed(edges={"miss": float("nan")}), "edges.miss"),
        (changed(dynamics={"shear": {"sprad": 1}}), "sprad"),
        (changed(colour={"mean": [0, 0], "covariance": [[1, 2], [2, 1]]}), "covariance"),
        (with_shape(tip=0), "fingertip"),
        (with_shape(click=[[0, 0]] * 3), "same number"),
        (with_shape(point=[[1, 1]] * 18), "enclose"),
    ],
    ids=range(11),
)
def test_a_damaged_or_newer_model_is_named_and_never_overwritten(text, cause):
    path = hand_model_path("mine")
    path.parent.mkdir(parents=True)
    path.write_text(text)
    for use in (lambda: load_hand_model("mine"), lambda: save_hand_model("mine", BACK)):
        with pytest.raises(AppError, match=cause):
            use()
    assert path.read_text() == text


@pytest.mark.parametrize("name", ["standard", "", "a\nb", "x" * 300])
def test_an_unusable_name_is_refused(name):
    with pytest.raises(AppError):
        save_hand_model(name, BACK)


def test_place_size_turn_and_direction_of_drawing_do_not_matter():
    shape = BACK.shapes[0]
    point, click = (np.array(pose)[::-1] @ [[20, 9], [-9, 20]] + 300 for pose in (shape.point, shape.click))
    redrawn = Templates([HandShape("", point, click, len(point) - 1 - shape.tip)])
    original = Templates([shape])
    assert np.abs(redrawn.normals - original.normals)[..., :2].mean() < 0.05
    assert np.abs(redrawn.normals - original.normals)[..., 2:4].mean() < 0.05


POSES = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=8, max_size=8).map(tuple)


@given(POSES, POSES)
def test_any_scribble_is_refused_or_can_be_tracked(point, click):
    shape = HandShape("", point, click, 4)
    try:
        check_shape(shape)
    except VisionError:
        return
    templates = Templates([shape])
    assert np.isfinite(templates.normals).all() and np.isfinite(templates.fingers).all()


def test_the_command_learns_lists_and_deletes(tmp_path, clutter, capsys):
    for frame, _ in filmed(clicking(0.4, pace=1.0), 2, *clutter):
        cv2.imwrite(str(tmp_path / f"{frame.index}.bmp"), frame.image)
    assert main(["hand", "learn", str(tmp_path), "--hand", "mine"]) == 0
    assert json.loads(capsys.readouterr().out)["used"] >= 45
    learnt = load_hand_model("mine")
    assert np.exp(learnt.dynamics.log_size.mean) * 480 == pytest.approx(28, rel=0.2)
    assert learnt.colour.mean == pytest.approx((0.32, 0.13), abs=0.05)

    assert main(["track", str(tmp_path), "--detector", "contour", "--hand", "mine"]) == 0
    rows = [json.loads(line) for line in capsys.readouterr().out.splitlines()][:-1]
    assert [rows[index]["pressed"] for index in (12, 24, 40, 54)] == [False, True, False, True]

    assert main(["hand"]) == 0 and '"mine"' in capsys.readouterr().out
    assert main(["hand", "delete", "mine"]) == 0
    assert main(["hand", "delete", "mine"]) == 1


def test_a_recording_with_no_hand_teaches_nothing(tmp_path, clutter, capsys):
    cv2.imwrite(str(tmp_path / "1.png"), clutter.background)
    assert main(["hand", "learn", str(tmp_path)]) == 1
    assert "only 0 of 1 frames" in capsys.readouterr().err and default_hand_model() is None
