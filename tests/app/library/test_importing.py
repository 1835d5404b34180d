import json
import zipfile

import pytest

from app.errors import AppError
from app.library import importing
from app.library.exporting import MANIFEST, export_library
from app.library.importing import import_library
from app.library.store import Library
from app.telling.answer import Answer
from tests.support.drawn_things import snap_of, thing


@pytest.fixture
def exported(library, tmp_path):
    library.add_views("찻잔", [thing(0), thing(0, 30)], "a cup")
    library.set_snap_answer(library.add_snap(snap_of(thing(1))).id, Answer(say="Hello.", codes=("1",)))
    export_library(library, tmp_path / "all.zip")
    return tmp_path / "all.zip"


@pytest.fixture
def other(tmp_path):
    return Library(tmp_path / "deep" / "other")


def rewrite(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop(MANIFEST))
    change(manifest, members)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in {**members, MANIFEST: json.dumps(manifest)}.items():
            archive.writestr(name, data)


def test_a_library_survives_the_round_trip(library, exported, other):
    assert import_library(other, exported) == "Added 1 object, 2 views and 1 snap."
    assert other.objects() == library.objects()
    [theirs], [ours] = other.snaps(), library.snaps()
    assert (theirs.taken_at, theirs.polygon, theirs.answer) == (ours.taken_at, ours.polygon, ours.answer)
    assert theirs.image_path.read_bytes() == ours.image_path.read_bytes()


def test_importing_adds_only_what_is_missing(exported, other):
    other.add_views("찻잔", [thing(0)], "my own words")
    assert import_library(other, exported) == "Added 0 objects, 1 view and 1 snap."
    assert import_library(other, exported) == "Added 0 objects, 0 views and 0 snaps."
    assert other.object("찻잔").about == "my own words" and len(list(other.folder.glob("*/*"))) == 4


def test_names_in_the_archive_are_never_paths(exported, other, tmp_path):
    def escape(manifest, members):
        views = manifest["objects"][0]["views"]
        for index, name in enumerate(["../../escaped.png", str(tmp_path / "escaped.png")]):
            members[name], views[index] = members.pop(views[index]), name

    rewrite(exported, escape)
    import_library(other, exported)
    assert len(other.views()) == 2 and not list(tmp_path.rglob("escaped*"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda manifest, members: manifest.update(version=2), "newer"),
        (lambda manifest, members: manifest.update(objects=7), "damaged"),
        (lambda manifest, members: manifest["objects"][0].update(name=None), "damaged"),
        (lambda manifest, members: manifest["snaps"][0].update(answer={"text": 5}), "damaged"),
        (lambda manifest, members: manifest["snaps"][0].update(taken_at="soon"), "damaged"),
        (lambda manifest, members: members.popitem(), "damaged"),
        (lambda manifest, members: members.update({min(members): b"\x89PNG, or not"}), "damaged"),
        (lambda manifest, members: members.update({min(members): bytes(2**20 + 1)}), "limit of 1 MB"),
        (lambda manifest, members: manifest.update(snaps=manifest["snaps"] * 999), "unpacks to over"),
    ],
)
def test_a_bad_archive_adds_nothing(exported, other, monkeypatch, change, words):
    monkeypatch.setattr(importing, "MAX_MEMBER_BYTES", 2**20)
    monkeypatch.setattr(importing, "MAX_UNPACKED_BYTES", 2**22)
    rewrite(exported, change)
    with pytest.raises(AppError, match=words):
        import_library(other, exported)
    assert (other.objects(), other.snaps(), list(other.folder.glob("*/*"))) == ([], [], [])


def test_export_reports_lost_pictures_and_spares_the_library(library, exported):
    (library.folder / library.views()[0].file).unlink()
    assert "1 missing picture" in export_library(library, exported)
    with pytest.raises(AppError, match="inside the library"):
        export_library(library, library.database.path)
    with pytest.raises(AppError, match="Cannot export"):
        export_library(library, exported.parent / "absent" / "all.zip")
