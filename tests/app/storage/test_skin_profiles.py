import json

import pytest

from app.cli import main
from app.errors import AppError
from app.storage.skin_profiles import delete_profile, load_profile, profile_names, profile_path, save_profile
from vision.skin.profile import prior_profile


@pytest.mark.parametrize("name", ["plain", "Zoë's glove", "../up", "a/b\\c", "CON", ".hid", "100%41", "手"])
def test_any_name_is_kept_inside_the_folder(name, home):
    save_profile(name, prior_profile())
    assert [path.parent for path in home.rglob("*.json")] == [home / "profiles"]
    assert profile_names() == [name]
    assert load_profile(name) == prior_profile()
    delete_profile(name)
    assert profile_names() == []


@pytest.mark.parametrize("name", ["", "  ", "a\nb", "x" * 300])
def test_unusable_names_are_refused(name):
    with pytest.raises(AppError, match="name"):
        save_profile(name, prior_profile())


def test_a_missing_profile_names_those_that_exist():
    save_profile("glove", prior_profile())
    with pytest.raises(AppError, match=r"'other'.*'glove'"):
        load_profile("other")


def stored(**changes):
    colour = {"weight": 1, "mean": [5, 0.3, 0.1], "covariance": [[0.1, 0, 0], [0, 0.01, 0], [0, 0, 0.01]]}
    return json.dumps({"format": 1, "skin": [colour | changes], "background": [colour]}, indent=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_format_1_that_was_copied_in_is_read(encoding, home):
    (home / "profiles").mkdir(parents=True)
    (home / "profiles" / "my hand (2).json").write_text(stored(), encoding, newline="\r\n")
    assert load_profile("my hand (2)").skin[0].mean == (5, 0.3, 0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2}', "newer"),
        ("", "damaged"),
        ("[" * 100_000, "damaged"),
        (stored()[:-30], "damaged"),
        (stored(mean=[1, 2]), "colour 1 of 'skin'"),
        (stored(weight=float("nan")), "colour 1 of 'skin'"),
        (stored(covariance=[[0] * 3] * 3), "colour 1 of 'skin'"),
        (stored(covariance=[[1, 9, 0], [0.1, 1, 0], [0, 0, 1]]), "colour 1 of 'skin'"),
    ],
    ids=range(8),
)
def test_a_damaged_or_newer_profile_is_refused_and_never_overwritten(text, message):
    path = profile_path("old")
    path.parent.mkdir(parents=True)
    path.write_text(text)
    with pytest.raises(AppError, match=message):
        load_profile("old")
    with pytest.raises(AppError, match=message):
        save_profile("old", prior_profile())
    assert path.read_text() == text


def test_the_command_lists_renames_and_deletes(capsys):
    for name in ("a", "b"):
        save_profile(name, prior_profile())
    profile_path("broken").write_text("{")
    assert main(["profiles", "rename", "a", "b"]) == 1
    assert main(["profiles", "rename", "a", "c"]) == 0
    assert main(["profiles", "delete", "b"]) == 0
    assert main(["profiles", "delete", "b"]) == 1
    assert main(["profiles"]) == 0
    rows = map(json.loads, capsys.readouterr().out.splitlines())
    assert [(row["name"], bool(row["problem"])) for row in rows] == [("broken", True), ("c", False)]
