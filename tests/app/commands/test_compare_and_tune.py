"""`compare`, `tune`, and the models that they load and save."""

import json

import cv2
import pytest

from app.cli import main
from app.storage.motion_models import default_motion_model, load_motion_model
from trackers.catalogue import TRACKER_NAMES

QUICK = "--population", "12", "--generations", "4"


def compare(capsys, *words):
    capsys.readouterr()
    assert main(["compare", "--json", *words]) == 0
    return {row["tracker"]: row for row in map(json.loads, capsys.readouterr().out.splitlines())}


def test_tune_saves_the_model_that_is_then_used(paths_folder, capsys):
    assert default_motion_model() is None
    shipped = compare(capsys, paths_folder)
    assert main(["tune", paths_folder, *QUICK]) == 0
    printed = capsys.readouterr()
    assert "robust: gain" in printed.err
    assert load_motion_model(json.loads(printed.out)["model"]) == default_motion_model()
    tuned = compare(capsys, paths_folder)
    assert tuned["robust"]["mse"] < shipped["robust"]["mse"]
    assert compare(capsys, paths_folder, "--motion", "standing") == shipped
    assert main(["tune", paths_folder, *QUICK, "--save", "again"]) == 0
    assert load_motion_model("again") == default_motion_model()


@pytest.mark.parametrize("command", ["compare", "tune"])
def test_a_missing_file_is_one_line(command, tmp_path, capsys):
    assert main([command, str(tmp_path / "none.csv")]) == 1
    assert capsys.readouterr().err.count("\n") == 1


def test_compare_gives_a_line_a_filter_and_baseline(tmp_path, capsys):
    file = tmp_path / "line.csv"
    file.write_text("t,x,y\n" + "".join(f"{i / 20},{6 * i},{8 * i}\n" for i in range(40)))
    rows = compare(capsys, str(file), "--window-px", "15")
    assert list(rows) == [*TRACKER_NAMES, "kalman-tuned", "kalman-paper", "last-position"]
    expected = {"mse": 50, "mse_x": 36, "mse_dy": 64, "max_error_px": 10, "left_window": 1, "steps": 39}
    assert {key: rows["last-position"][key] for key in expected} == expected
    assert rows["robust"]["left_window"] == pytest.approx(1 / 39)  # only the first step, from rest
    assert rows["robust"]["displacement_mse"] < 2


def test_compare_prints_a_table_and_draws_plots(paths_folder, tmp_path, capsys):
    assert main(["compare", paths_folder, "--plot", str(tmp_path / "errors.PNG")]) == 0
    assert "Paths: 3. Steps: 177." in capsys.readouterr().out
    assert cv2.imread(str(tmp_path / "errors.PNG")).std() > 10
