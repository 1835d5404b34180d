import json
import shutil
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from app.library.exporting import export_library
from app.library.importing import import_library
from app.library.retention import count_expired, delete_expired, space_used
from app.library.store import Library
from app.settings.file import save_settings
from app.settings.tables import Settings
from tests.support.drawn_things import snap_of, thing
from vision.images import read_image
from vision.selection.snap import cut_snap

RELEASED = Path(__file__).parents[2] / "released" / "home-1"


def aged_snap(library, days):
    snap = library.add_snap(snap_of(thing(0)))
    taken_at = datetime.now().astimezone() - timedelta(days=days)
    with library.database.writing() as db:
        db.execute("UPDATE snaps SET taken_at = ? WHERE id = ?", (taken_at.isoformat(), snap.id))
    return snap


def test_without_the_whole_frame_nothing_outside_the_loop_is_stored_or_exported(library, tmp_path):
    frame = np.full((240, 320, 3), (0, 0, 255), np.uint8)
    frame[60:180, 80:240] = (255, 0, 0)
    library.add_snap(cut_snap(frame, ((100, 80), (220, 80), (220, 160), (100, 160))), whole_frame=False)
    export_library(library, tmp_path / "export.zip")
    other = Library(tmp_path / "other")
    import_library(other, tmp_path / "export.zip")
    for snap in (*library.snaps(), *other.snaps()):
        stored = read_image(snap.frame_path)
        assert stored.shape == frame.shape and stored[120, 160, 0] > 240
        assert stored[..., 2].max() < 190, "nothing red is left"
    assert len(other.snaps()) == 1


def test_only_snaps_past_their_time_go_and_they_go_through_the_trash(library):
    library.add_views("tile", [thing(0)])
    old, recent = aged_snap(library, 31), aged_snap(library, 29)
    assert (count_expired(library, 0), delete_expired(library, 0), count_expired(library, 30)) == (0, 0, 1)
    assert delete_expired(library, 30) == 1
    assert [snap.id for snap in library.snaps()] == [recent.id] and len(library.views("tile")) == 1
    assert library.trash.undo() == "1 snap" and library.snap(old.id).image_path.is_file()


def test_expired_snaps_are_erased_once_their_time_in_the_trash_is_over(library):
    aged_snap(library, 31)
    recent = aged_snap(library, 1)
    delete_expired(library, 30)
    with library.database.writing() as db:
        db.execute("UPDATE deletions SET deleted_at = deleted_at - 31 * 86400")
    assert delete_expired(library, 30) == 0
    assert set((library.folder / "snaps").iterdir()) == {recent.image_path, recent.frame_path}


def test_an_upgrade_deletes_nothing(home, start_rig):
    shutil.copytree(RELEASED / "library", home / "library")
    library = Library()
    aged_snap(library, 4000)
    before = library.snaps()
    start_rig().play(6, 6.2)
    assert library.snaps() == before and all(snap.frame_path.is_file() for snap in before)


def test_a_session_follows_both_settings(start_rig):
    aged_snap(Library(), 10), aged_snap(Library(), 3)
    rig = start_rig({"snaps.keep_days": 7, "snaps.keep_frame": False})
    rig.select_compass()
    assert len(Library().snaps()) == 1
    rig.command("snap")
    rig.change({"snaps.keep_days": 1})
    (snap,) = Library().snaps()
    assert np.ptp(read_image(snap.frame_path)[:, 300:]) == 0


def test_the_command_line_shows_the_space_and_expires(encircle, library):
    assert space_used(library) == (0, 0, 0)
    snap = aged_snap(library, 10)
    size = snap.image_path.stat().st_size + snap.frame_path.stat().st_size
    assert json.loads(encircle("snaps", "space", "--json")[1])["snaps_bytes"] == size
    assert f"snaps {size / 1000:.0f} kB" in encircle("snaps")[2]
    assert "nothing was erased" in encircle("snaps", "expire")[2]
    assert "0 snaps older" in encircle("snaps", "expire", "--days", 11)[2]
    save_settings(Settings().changed({"snaps.keep_days": 9}))
    assert "1 snap older" in encircle("snaps", "expire")[2] and library.snaps() == []


@pytest.mark.parametrize("days", ["0", "-1", "1.5", "9" * 30])
def test_a_wrong_number_of_days_is_bad_usage(encircle, days):
    with pytest.raises(SystemExit, match="2"):
        encircle("snaps", "expire", "--days", days)
