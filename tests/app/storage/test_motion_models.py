import pytest

from app.cli import main
from app.errors import AppError
from app.storage.motion_models import load_motion_model, save_motion_model
from trackers.model_format import motion_to_json
from trackers.motion_model import PAPER_MOTION

QUICK = "--population", "12", "--generations", "4"
PAPER_JSON = motion_to_json(PAPER_MOTION)


def test_a_model_survives_saving_and_a_windows_editor():
    file = save_motion_model("mine", PAPER_MOTION)
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert load_motion_model("mine") == PAPER_MOTION == load_motion_model("paper")
    with pytest.raises(AppError, match="standing, walking, paper, mine"):
        load_motion_model("yours")
    with pytest.raises(AppError, match="built-in"):
        save_motion_model("walking", PAPER_MOTION)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAPER_JSON.replace('"version": 1', '"version": 2'), "format 2"),
        (PAPER_JSON[:100], "line"),
        ("[]", "version is missing"),
        (PAPER_JSON.replace('"r": 3.0', '"r": -1', 1), "robust.r"),
        (PAPER_JSON.replace('"r": 3.0', '"r": NaN', 1), "robust.r"),
        (PAPER_JSON.replace("[0.1, 0.2, 0.1, 0.1]", "[0.1]"), "robust_cv.perturbation.m"),
    ],
)
def test_a_newer_or_damaged_model_is_refused_and_kept(text, cause, tmp_path, paths_folder):
    file = tmp_path / "model.json"
    file.write_text(text)
    with pytest.raises(AppError, match=cause):
        load_motion_model(str(file))
    assert main(["tune", paths_folder, *QUICK, "--save", str(file)]) == 1
    assert file.read_text() == text
