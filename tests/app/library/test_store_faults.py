import os
import sqlite3
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from app.errors import AppError
from app.library import database
from app.library.store import Library
from tests.support.drawn_things import sign, snap_of, thing
from vision.images import read_image

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and resource limits")
PRELUDE = """
import os, sys
from pathlib import Path
from app.errors import AppError
from app.library.store import Library
from tests.support.drawn_things import snap_of, thing
from vision.images import scaled
"""


def run(script, *arguments):
    command = [sys.executable, "-c", PRELUDE + script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_whole(library):
    """Every picture that the library names can be read."""
    paths = [library.folder / view.file for view in library.views()]
    paths += [path for snap in library.snaps() for path in (snap.image_path, snap.frame_path)]
    assert all(read_image(path).size for path in paths)


@posix_only
def test_a_kill_at_any_step_of_a_teach_or_a_snap_leaves_it_whole(tmp_path):
    """A child dies before the first, second, third... of its calls to the disk, until one finishes."""
    script = """
import itertools, signal
images, snap = [scaled(thing(number), 0.1) for number in range(2)], snap_of(thing(0))
for step in itertools.count():
    if os.fork() == 0:
        calls = itertools.count()
        def watch(frame, event, function):
            if event == "c_call" and function.__name__ in ("execute", "write", "fsync", "replace", "mkdir"):
                if next(calls) == step:
                    os.kill(os.getpid(), signal.SIGKILL)
        os.fsync = lambda file: None  # what a killed process wrote stays written without it
        sys.setprofile(watch)
        library = Library(Path(sys.argv[1]) / str(step))
        library.add_views("tile", images)
        library.add_snap(snap)
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""
    run(script, tmp_path / "killed")
    outcomes = set()
    for folder in (tmp_path / "killed").iterdir():
        library = Library(folder)
        assert_whole(library)
        outcomes.add((len(library.objects()), len(library.views()), len(library.snaps())))
    assert outcomes == {(0, 0, 0), (1, 2, 0), (1, 2, 1)}


@posix_only
@pytest.mark.parametrize("limit_bytes", [100, 3000], ids=["picture", "database"])
def test_a_full_disk_is_one_line_and_loses_nothing(library, limit_bytes):
    library.add_views("tile", [thing(0)])
    script = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[1]),) * 2)
try:
    Library().add_views("disc", [scaled(thing(1), 0.1)])
except AppError as error:
    print(error)
"""
    [line] = run(script, limit_bytes).splitlines()
    assert "Free some space" in line
    assert library.object_names() == ["tile"] and len(list(library.folder.glob("*/*"))) == 1
    assert_whole(library)


@posix_only
def test_a_read_only_library_can_be_read_but_not_changed():
    script = """
snap, library = snap_of(thing(0)), Library(Path(sys.argv[1]))
library.add_views("tile", [thing(0)])
for path in (library.folder, library.database.path):
    path.chmod(0o555)
if os.geteuid() == 0:  # permissions do not bind root
    os.setuid(65534)
print(library.object_names())
try:
    library.add_snap(snap)
except AppError as error:
    print(error)
"""
    with tempfile.TemporaryDirectory() as folder:  # pytest's own are closed to other users
        names, error = run(script, folder).splitlines()
    assert names == "['tile']" and "permissions" in error


def test_a_folder_that_cannot_be_made_is_one_line(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(AppError, match="permissions"):
        Library(tmp_path / "file" / "library").add_snap(snap_of(thing(0)))


def test_two_instances_at_once_lose_nothing(library):
    script = """
for turn in range(6):
    Library().add_views("shared", [thing(int(sys.argv[1]), 10 * turn)])
    Library().add_snap(snap_of(thing(0)))
"""
    with ThreadPoolExecutor() as pool:
        list(pool.map(run, [script] * 2, range(2)))
    assert (library.object("shared").view_count, len(library.snaps())) == (12, 12)
    assert_whole(library)


def test_a_lock_that_is_never_released_is_named(library, monkeypatch):
    library.add_views("tile", [thing(0)])
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.05)
    with library.database.writing(), pytest.raises(AppError, match="locked"):
        Library().rename("tile", "slab")


def with_pragma(setting):
    def spoil(path):
        with closing(sqlite3.connect(path)) as connection:
            connection.execute(f"PRAGMA {setting}")

    return spoil


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (with_pragma("user_version = 2"), "newer"),
        (with_pragma("application_id = 7"), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(b"not a database" * 99), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096), "damaged"),
    ],
    ids=["newer", "foreign", "emptied", "rubbish", "cut short", "one bad page"],
)
def test_a_damaged_or_newer_library_is_never_written(library, spoil, words):
    library.add_views("tile", [thing(0)])
    spoil(library.database.path)
    before = {path: path.read_bytes() for path in library.folder.rglob("*.*")}
    for attempt in (library.objects, library.trash.empty, lambda: library.add_snap(snap_of(thing(0)))):
        with pytest.raises(AppError, match=words):
            attempt()
    assert {path: path.read_bytes() for path in library.folder.rglob("*.*")} == before


def test_text_is_still_read_with_a_damaged_library(teller, library):
    library.folder.mkdir(parents=True)
    library.database.path.write_bytes(b"not a database" * 99)
    answer = teller.tell(sign(("Way out", 60, 120)))
    assert answer.text == "Way out" and "damaged" in answer.notice
