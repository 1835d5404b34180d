import json
from dataclasses import replace

import pytest

from app.errors import AppError
from app.storage.hand_models import default_hand_model, hand_model_path, load_hand_model, save_hand_model
from vision.detectors.contour.hand_model import HandColour
from vision.detectors.contour.model_format import encode_model, shipped_model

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
