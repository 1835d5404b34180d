"""What each release offered and stored still works.

`names.json`, `flags.json` and `home-1` were made by commit c699ed3. What d0ef28d added is in `names-2.json`,
`flags-2.json` and `home-2`. Never regenerate them.
"""

import json
import shutil
from pathlib import Path

import pytest

from app import Library, Teller, load_profile
from app.cli import main
from app.cues import parse_cues
from app.library.importing import import_library
from app.settings.file import load_settings
from app.storage.hand_models import load_hand_model
from app.storage.motion_models import load_motion_model
from app.storage.voice_files import load_vocabulary
from tests.released import surface
from vision import read_image

HERE = Path(__file__).parent
TOLD_FIELDS = "object maybe guess text codes say about description colour unread more"


def pinned(name):
    return json.loads((HERE / name).read_text("utf-8"))


@pytest.mark.parametrize("release", ["names.json", "names-2.json"])
def test_every_released_name_takes_the_same_arguments(release):
    now = surface.public_names()
    for name, released in pinned(release).items():
        assert name in now
        if released is None:
            continue
        by_place = [each[0] for each in released if each[1].startswith("POSITIONAL")]
        assert [each[0] for each in now[name][: len(by_place)]] == by_place, name
        assert {each[0] for each in released} <= {each[0] for each in now[name]}, name
        required = [{each[0] for each in parameters if each[2]} for parameters in (now[name], released)]
        assert required[0] <= required[1], name


@pytest.mark.parametrize("release", ["flags.json", "flags-2.json"])
def test_every_released_flag_and_choice_is_accepted(release):
    now = surface.flags()
    for words, choices in pinned(release).items():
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
        (["tell", "--json", picture], TOLD_FIELDS + " file"),
        (["snaps", "space", "--json"], "snaps_bytes views_bytes total_bytes"),
        (["detect", picture], "file tip tips"),
        (["objects", "--json"], "name about views"),
        (["snaps", "--json"], "id taken_at image tight frame polygon answer"),
        (["profiles"], "name file problem"),
        (["hand"], "hand file"),
    ):
        assert main(words) == 0
        assert set(fields.split()) <= json.loads(capsys.readouterr().out.splitlines()[0]).keys()


@pytest.fixture
def stored_later(home):
    return shutil.copytree(HERE / "home-2", home)


def test_the_second_releases_library_opens_and_names_its_things(stored_later):
    library = Library()
    assert [(each.name, each.view_count) for each in library.objects()] == [("compass", 2), ("oat milk", 1)]
    (snap,) = library.snaps()
    assert snap.said == "This is the oat milk. Shake it first. It says: Oat milk 250 ml."
    answer = Teller(library).tell(read_image(snap.image_path))
    assert (answer.object, answer.about, answer.text) == ("oat milk", "Shake it first.", "Oat milk 250 ml")


def test_the_second_releases_settings_and_whole_vocabulary_open(stored_later):
    settings = load_settings()
    assert (settings.speaking.hints, settings.speaking.volume) == (False, 1.5)
    assert (settings.snaps.keep_frame, settings.snaps.keep_days) == (False, 30)
    assert (settings.display.save_power, settings.worn.caption_scale) == (False, 1.5)
    whole = load_vocabulary(settings.listening.vocabulary)
    assert (whole.command_for("read this"), whole.command_for("okay stop")) == ("ask", "stop")
    assert (whole.command_for("that's wrong", asked=True), whole.reply("stopped")) == ("no", "Fine.")


def test_every_released_command_can_be_scheduled():
    names = [
        "start",
        "clear",
        "stop",
        "snap",
        "tell",
        "reset",
        "ask",
        "colour",
        "more",
        "repeat",
        "teach",
        "help",
        "calibrate",
    ]
    names += ["louder", "quieter", "faster", "slower"]
    assert len(parse_cues(",".join(f"1:{name}" for name in names))) == len(names)


def test_the_events_keep_their_fields(rig):
    rig.select_compass()
    rig.command("tell")
    fields = {row["event"]: set(row) for row in rig.events}
    for event, names in {"state": "state", "say": "text", "snap": "image", "tell": TOLD_FIELDS}.items():
        assert {"t", "event", *names.split()} <= fields[event]
