"""What the first release offered and stored still works.

`names.json`, `flags.json` and `home-1` were made by commit c699ed3. Never regenerate them.
"""

import json
import shutil
from pathlib import Path

import pytest

from app import Library, Teller, load_profile
from app.cli import main
from app.library.importing import import_library
from app.settings.file import load_settings
from app.storage.hand_models import load_hand_model
from app.storage.motion_models import load_motion_model
from app.storage.voice_files import load_vocabulary
from tests.released import surface
from vision import read_image

HERE = Path(__file__).parent


def pinned(name):
    return json.loads((HERE / name).read_text("utf-8"))


def test_every_released_name_takes_the_same_arguments():
    now = surface.public_names()
    for name, released in pinned("names.json").items():
        assert name in now
        if released is None:
            continue
        by_place = [each[0] for each in released if each[1].startswith("POSITIONAL")]
        assert [each[0] for each in now[name][: len(by_place)]] == by_place, name
        assert {each[0] for each in released} <= {each[0] for each in now[name]}, name
        required = [{each[0] for each in parameters if each[2]} for parameters in (now[name], released)]
        assert required[0] <= required[1], name


def test_every_released_flag_and_choice_is_accepted():
    now = surface.flags()
    for words, choices in pinned("flags.json").items():
        assert words in now
        assert now[words] is None or set(choices) <= set(now[words]), words


@pytest.fixture
def stored(home):
    return shutil.copytree(HERE / "home-1", home)


def assert_whole(library):
    assert [(each.name, each.about, each.view_count) for each in library.objects()] == [
        ("compass", "It points north.", 2),
        ("Zoë's tablets", "Take two at night.", 1),
    ]
    (snap,) = library.snaps()
    assert snap.said == "This is the compass. It points north." and len(snap.polygon) == 8
    assert read_image(snap.frame_path).shape == (240, 320, 3) and snap.tight_path.is_file()
    return snap


def test_the_library_opens_and_names_its_things(stored):
    snap = assert_whole(Library())
    assert Teller(Library()).tell(read_image(snap.image_path)).object == "compass"


def test_the_export_is_imported(stored, tmp_path):
    library = Library(tmp_path / "other")
    import_library(library, stored / "export.zip")
    assert_whole(library)


def test_the_settings_and_all_that_they_name_open(stored):
    settings = load_settings()
    assert (settings.speaking.rate_wpm, settings.speaking.voice) == (220, "English (Scotland)")
    assert settings.camera.mirrored == ("USB Camera",)
    assert load_profile(settings.tracking.profile) == load_profile("default")
    assert load_motion_model(settings.tracking.motion) == load_motion_model("walking")
    assert load_hand_model(settings.tracking.hand).shapes == load_hand_model("back").shapes


def test_the_vocabularies_keep_their_meaning(stored):
    mine, german = load_vocabulary("mine"), load_vocabulary("de")
    assert (mine.command_for("What is this?"), mine.reply("stopped")) == ("tell", "Fine.")
    assert (german.command_for("halt"), german.command_for("what is this")) == ("stop", None)
    assert german.reply("answer_object", name="Rex") == "Das ist Rex"


def test_the_json_keeps_its_fields(stored, capsys):
    picture = str(Library().snaps()[0].image_path)
    for words, fields in (
        (["tell", "--json", picture], "file object maybe guess text codes say about description"),
        (["detect", picture], "file tip tips"),
        (["objects", "--json"], "name about views"),
        (["snaps", "--json"], "id taken_at image tight frame polygon answer"),
        (["profiles"], "name file problem"),
        (["hand"], "hand file"),
    ):
        assert main(words) == 0
        assert set(fields.split()) <= json.loads(capsys.readouterr().out.splitlines()[0]).keys()
