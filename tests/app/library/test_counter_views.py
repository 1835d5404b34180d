import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from app.errors import AppError
from app.library.exporting import export_library
from app.library.importing import import_library
from app.library.store import Library
from tests.support.drawn_things import thing


def pictures(library):
    return len(list(library.folder.glob("views/*")))


def names(library):
    return [view.name for view in library.counter_views()]


@pytest.fixture
def number(library):
    library.add_views("tile", [thing(0)])
    return library.add_counter_view("Tile", thing(1))


def test_it_is_no_view_is_kept_once_and_can_be_taken_back(library, number):
    assert library.add_counter_view("tile", thing(1)) is None
    assert (names(library), library.object("tile").view_count, pictures(library)) == (["tile"], 1, 2)
    library.remove_counter_view(number)
    assert (names(library), pictures(library)) == ([], 1)


def test_an_unknown_name_is_refused_and_leaves_no_picture(library, number):
    with pytest.raises(AppError, match="No object is named 'slab'"):
        library.add_counter_view("slab", thing(2))
    assert pictures(library) == 2


def test_teaching_that_very_picture_withdraws_it(library, number):
    library.add_views("other", [thing(1)])
    assert names(library) == ["tile"]
    library.add_views("tile", [thing(1)])
    assert (names(library), pictures(library)) == ([], 3)


def test_it_follows_its_object_through_renaming_and_the_trash(library, number):
    library.rename("tile", "slab")
    library.trash.delete_objects(["slab"])
    library.add_views("slab", [thing(0, 30)])
    assert names(library) == []
    library.trash.undo()
    assert names(library) == ["slab"]
    library.trash.delete_objects(["slab"])
    assert (library.trash.empty(), pictures(library)) == (3, 0)


def test_it_is_exported_and_imported_once(library, number, tmp_path):
    export_library(library, tmp_path / "all.zip")
    other = Library(tmp_path / "other")
    for _ in range(2):
        import_library(other, tmp_path / "all.zip")
    assert (names(other), pictures(other)) == (["tile"], 2)


def test_a_library_of_format_1_takes_one_and_is_otherwise_unchanged(tmp_path):
    library = Library(shutil.copytree(Path(__file__).parent / "library-format-1", tmp_path / "old"))

    def contents():
        with closing(sqlite3.connect(library.database.path)) as db:
            rows = [line for line in db.iterdump() if "counter_views" not in line]
            return db.execute("PRAGMA user_version").fetchone(), rows

    before, name = contents(), library.object_names()[0]
    assert names(library) == []
    library.add_counter_view(name, thing(4))
    assert (contents(), names(library)) == (before, [name])
