"""`encircle snaps`: lists and manages saved snaps."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.support.library_actions import Actions, deleted, run_action
from app.commands.support.printing import print_json
from app.errors import AppError

if TYPE_CHECKING:
    from app.library.store import Library


def _days(text: str) -> int:
    if not text.isdecimal() or not 0 < len(text.lstrip("0")) <= 4:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of days, from 1 to 9999")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = Actions(parser, _list)
    text = actions.add("text", "print the text and the codes that were read in a snap", _text)
    save = actions.add("save", "save a snap as a picture file", _save)
    teach = actions.add("teach", "add a snap as a view of an object", _teach)
    for action in (text, save, teach):
        action.add_argument("snap", type=int, metavar="SNAP", help="its number, from the list")
    save.add_argument("file", type=Path, metavar="FILE.png")
    save.add_argument(
        "--part", choices=("cutout", "tight", "frame"), default="cutout", help="default: cutout"
    )
    teach.add_argument("name", metavar="NAME")
    teach.add_argument("--about", metavar="TEXT", help="what `tell` says after the name")
    delete = actions.add("delete", "move snaps to the trash", _delete)
    delete.add_argument("snaps", nargs="+", type=int, metavar="SNAP")
    actions.add_listing("space", "show how much space the library takes", _space)
    expire = actions.add("expire", "move the snaps that are past their time to the trash", _expire)
    expire.add_argument("--days", type=_days, metavar="N", help="default: the setting snaps.keep_days")
    actions.add_shared("snaps")


def run(args: argparse.Namespace) -> int:
    return run_action(args)


def _list(library: "Library", args: argparse.Namespace) -> str | None:
    from app.library.retention import space_used
    from app.telling.plain_text import one_line

    snaps = library.snaps()
    for snap in snaps:
        if args.json:
            print_json(
                {
                    "id": snap.id,
                    "taken_at": snap.taken_at.isoformat(),
                    "image": str(snap.image_path),
                    "tight": snap.tight_path and str(snap.tight_path),
                    "frame": str(snap.frame_path),
                    "polygon": snap.polygon,
                    "answer": snap.answer,
                }
            )
        else:
            print(f"{snap.id:5}  {snap.taken_at.astimezone():%Y-%m-%d %H:%M}  {one_line(snap.said) or '-'}")
    if not snaps:
        return "There are no snaps yet. In the application, circle a thing and say “snap”."
    return None if args.json else space_used(library).in_words


def _space(library: "Library", args: argparse.Namespace) -> None:
    from app.library.retention import space_used

    space = space_used(library)
    print_json(space._asdict()) if args.json else print(space.in_words)


def _expire(library: "Library", args: argparse.Namespace) -> str:
    from app.library.records import counted
    from app.library.retention import delete_expired
    from app.settings.file import load_settings

    if not (days := args.days or load_settings().snaps.keep_days):
        return "Snaps are kept for ever, so nothing was erased. Give --days, or set snaps.keep_days."
    expired = f"{counted(count := delete_expired(library, days), 'snap')} older than {counted(days, 'day')}"
    return deleted(expired, "snaps") if count else f"There are {expired}."


def _text(library: "Library", args: argparse.Namespace) -> str | None:
    from app.telling.plain_text import one_line

    lines = library.snap(args.snap).read.splitlines()
    for line in lines:
        print(one_line(line))
    return None if lines else f"Nothing was read in snap {args.snap}."


def _save(library: "Library", args: argparse.Namespace) -> None:
    from app.library.picture_files import save_picture

    snap = library.snap(args.snap)
    source = {"cutout": snap.image_path, "tight": snap.tight_path, "frame": snap.frame_path}[args.part]
    if source is None:
        raise AppError(f"Snap {args.snap} has no tightened cut-out. Leave out --part.")
    save_picture(source, args.file)


def _teach(library: "Library", args: argparse.Namespace) -> str:
    from app.telling.teller import Teller
    from vision.images import read_image

    Teller(library).teach(args.name, [read_image(library.snap(args.snap).image_path)], args.about)
    return f"Snap {args.snap} is now a view of {args.name!r}."


def _delete(library: "Library", args: argparse.Namespace) -> str:
    return deleted(library.trash.delete_snaps(args.snaps), "snaps")
