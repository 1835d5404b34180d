"""`encircle objects`: lists and manages taught objects."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.support.library_actions import Actions, deleted, run_action
from app.commands.support.printing import print_json
from app.errors import AppError

if TYPE_CHECKING:
    from app.library.store import Library


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = Actions(parser, _list)
    actions.add_listing("views", "list an object's views", _views).add_argument("name", metavar="NAME")
    rename = actions.add("rename", "change a name", lambda library, args: library.rename(args.name, args.new))
    rename.add_argument("name", metavar="NAME")
    rename.add_argument("new", metavar="NEW_NAME")
    describe = actions.add(
        "describe",
        "set what is said after a name",
        lambda library, args: library.describe(args.name, args.text),
    )
    describe.add_argument("name", metavar="NAME")
    describe.add_argument("text", metavar="TEXT")
    save = actions.add("save-view", "save a view as a picture file", _save_view)
    save.add_argument("view", type=int, metavar="VIEW", help="its number, from `views`")
    save.add_argument("file", type=Path, metavar="FILE.png")
    actions.add("delete", "move objects to the trash", _delete).add_argument(
        "names", nargs="+", metavar="NAME"
    )
    delete_view = actions.add("delete-view", "move views to the trash", _delete_views)
    delete_view.add_argument("views", nargs="+", type=int, metavar="VIEW", help="numbers, from `views`")
    actions.add_shared("objects")


def run(args: argparse.Namespace) -> int:
    return run_action(args)


def _list(library: "Library", args: argparse.Namespace) -> str | None:
    from app.library.records import counted
    from app.telling.plain_text import one_line

    objects = library.objects()
    for taught in objects:
        if args.json:
            print_json({"name": taught.name, "about": taught.about, "views": taught.view_count})
        else:
            print(one_line(f"{taught.name} ({counted(taught.view_count, 'view')}) {taught.about}"))
    return None if objects else "Nothing is taught yet. Try `encircle teach NAME IMAGE...`."


def _views(library: "Library", args: argparse.Namespace) -> None:
    for view in library.views(args.name):
        if args.json:
            print_json({"id": view.id, "image": str(library.folder / view.file)})
        else:
            print(f"{view.id:5}  {library.folder / view.file}")


def _save_view(library: "Library", args: argparse.Namespace) -> None:
    from app.library.picture_files import save_picture

    files = {view.id: view.file for view in library.views()}
    if args.view not in files:
        raise AppError(f"There is no view {args.view}. `encircle objects views NAME` lists them.")
    save_picture(library.folder / files[args.view], args.file)


def _delete(library: "Library", args: argparse.Namespace) -> str:
    return deleted(library.trash.delete_objects(args.names), "objects")


def _delete_views(library: "Library", args: argparse.Namespace) -> str:
    return deleted(library.trash.delete_views(args.views), "objects")
