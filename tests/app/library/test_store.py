import shutil
import time
from pathlib import Path

import numpy as np
import pytest

from app.errors import AppError
from app.library import trash
from app.library.store import Library
from app.telling.answer import Answer
from app.telling.teller import Teller
from tests.support.drawn_things import snap_of, thing
from vision.images import read_image

ODD_NAMES = ["'); DROP TABLE objects; --", "../../up", "<b>&x</b>", "찻잔 ☕", "a\nb", "CON", "%_", "nul\0"]


def pictures(library):
    return sorted(path for path in library.folder.glob("*/*"))


def test_reading_creates_nothing(library):
    assert (library.objects(), library.snaps(), library.trash.latest()) == ([], [], None)
    assert not library.folder.exists()


def test_a_snap_keeps_its_cutout_frame_loop_and_answer(library):
    snap = snap_of(thing(0))
    saved = library.add_snap(snap, tight=snap.cutout[20:-20])
    library.set_snap_answer(saved.id, Answer(text="Hello", codes=("12",), say="It says: Hello."))
    [again] = Library().snaps()
    assert np.array_equal(read_image(again.image_path), snap.cutout)
    assert read_image(again.frame_path).shape == snap.frame.shape
    assert read_image(again.tight_path).shape == snap.cutout[20:-20].shape
    assert (again.polygon, again.said, again.read) == (snap.polygon, "It says: Hello.", "Hello\n12")


def test_views_are_stored_as_given_and_only_once(library):
    assert library.add_views("Café", [thing(0), thing(0)], "first") == 1
    assert library.add_views(" CAFE\u0301 ", [thing(0), thing(1)]) == 1
    [taught] = library.objects()
    assert (taught.name, taught.about, taught.view_count, len(pictures(library))) == ("Café", "first", 2, 2)
    assert np.array_equal(read_image(library.folder / library.views("café")[1].file), thing(1))


def test_names_may_hold_any_characters(library):
    for name in ODD_NAMES:
        library.add_views(name, [thing(0)[:8, :8]], about=name)
    assert sorted(library.object_names()) == sorted(ODD_NAMES)
    assert [library.object(name).about for name in ODD_NAMES] == ODD_NAMES
    assert len(pictures(library)) == len(ODD_NAMES)


@pytest.mark.parametrize(("name", "words"), [(" ", "empty"), ("x" * 201, "200"), ("\udce9", "UTF-8")])
def test_unusable_names_are_refused(library, name, words):
    with pytest.raises(AppError, match=words):
        library.add_views(name, [thing(0)])
    assert not library.folder.exists()


def test_renaming_never_overwrites(library):
    for name in "ab":
        library.add_views(name, [thing(0)])
    with pytest.raises(AppError, match="Another object"):
        library.rename("a", "B")
    library.rename("a", "A")
    assert library.object_names() == ["A", "b"]


def test_deletions_are_undone_in_reverse_order(library):
    library.add_views("tile", [thing(0), thing(1)])
    snap = library.add_snap(snap_of(thing(0)))
    before = library.objects(), library.views(), library.snaps()
    library.trash.delete_views([library.views()[0].id])
    library.trash.delete_objects(["tile"])
    library.trash.delete_snaps([snap.id])
    assert (library.objects(), library.views(), library.snaps()) == ([], [], [])
    assert [Library().trash.undo() for _ in range(3)] == ["1 snap", "“tile”", "1 view"]
    assert (library.objects(), library.views(), library.snaps()) == before
    with pytest.raises(AppError, match="nothing to undo"):
        library.trash.undo()


def test_a_restored_object_joins_its_namesake(library):
    library.add_views("tile", [thing(0)], "old")
    library.trash.delete_objects(["tile"])
    library.add_views("Tile", [thing(1)])
    library.trash.undo()
    assert [(o.name, o.about, o.view_count) for o in library.objects()] == [("Tile", "old", 2)]


def test_one_wrong_number_deletes_nothing(library):
    snap = library.add_snap(snap_of(thing(0)))
    with pytest.raises(AppError, match="no snap"):
        library.trash.delete_snaps([snap.id, 10**30])
    assert library.snaps() == [snap] and library.trash.latest() is None


def test_emptying_the_trash_leaves_no_trace(teller, library):
    teller.teach("private diary", [thing(0)])
    teller.teach("kept", [thing(1)])
    file = library.views("private diary")[0].file
    library.trash.delete_objects(["private diary"])
    library.trash.delete_snaps([library.add_snap(snap_of(thing(0))).id])
    assert library.trash.empty() == 3
    assert pictures(library) == [library.folder / library.views("kept")[0].file]
    stored = b"".join(path.read_bytes() for path in library.folder.glob("*.db"))
    assert b"private diary" not in stored and file.encode() not in stored


def test_old_trash_goes_with_the_next_deletion(library, monkeypatch):
    old, new = (library.add_snap(snap_of(thing(0))) for _ in range(2))
    library.trash.delete_snaps([old.id])
    later = time.time() + (trash.KEEP_DAYS + 1) * 86400
    monkeypatch.setattr(trash.time, "time", lambda: later)
    library.trash.delete_snaps([new.id])
    assert (old.image_path.exists(), new.image_path.exists()) == (False, True)


def test_a_library_of_format_1_still_works(tmp_path, loaded_models):
    """The fixture was made by release 0.1.0. Never make it again: add one for each new format."""
    library = Library(shutil.copytree(Path(__file__).parent / "library-format-1", tmp_path / "library"))
    assert [(o.name, o.about, o.view_count) for o in library.objects()] == [("red tile ✓", "It is flat", 2)]
    [snap] = library.snaps()
    assert snap.said == "This is the red tile ✓. It is flat."
    assert Teller(library).tell(read_image(snap.image_path)).object == "red tile ✓"
    assert library.trash.undo() == "“blue disc”"


def test_an_earlier_deletion_is_undone_by_its_description(library):
    for number, name in enumerate(("tile", "disc")):
        library.add_views(name, [thing(number)])
    what = library.trash.delete_objects(["tile"])
    library.trash.delete_objects(["disc"])
    assert (library.trash.undo(what), library.object_names()) == (what, ["tile"])
    with pytest.raises(AppError, match="no longer holds"):
        library.trash.undo(what)
