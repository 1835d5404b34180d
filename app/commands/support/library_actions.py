"""What `encircle objects` and `encircle snaps` have in common."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.support.printing import print_message

if TYPE_CHECKING:
    from app.library.store import Library

Action = Callable[["Library", argparse.Namespace], str | None]
"""Does its work, and may return a line to report."""


class Actions:
    """The actions of one subcommand. With none named, `listing` runs."""

    def __init__(self, parser: argparse.ArgumentParser, listing: Action) -> None:
        parser.set_defaults(act=listing)
        parser.add_argument("--json", action="store_true", help="list as JSON lines")
        self._subparsers = parser.add_subparsers(metavar="ACTION")
        self.add_listing("list", "list them all (the default)", listing)

    def add(self, name: str, summary: str, action: Action) -> argparse.ArgumentParser:
        parser = self._subparsers.add_parser(name, help=summary, description=summary)
        parser.set_defaults(act=action)
        return parser

    def add_listing(self, name: str, summary: str, action: Action) -> argparse.ArgumentParser:
        parser = self.add(name, summary, action)
        parser.add_argument("--json", action="store_true", default=argparse.SUPPRESS, help="print JSON lines")
        return parser

    def add_shared(self, part: str) -> None:
        """Add the actions on the whole library. `part` is "objects" or "snaps"."""
        self.add(
            "undo", "bring back what was deleted last", lambda library, _: f"Restored {library.trash.undo()}."
        )
        self.add("empty-trash", "erase for good all that was deleted", _empty_trash)
        export = self.add("export", "write the library, objects and snaps, as one file", _export)
        export.add_argument("file", type=Path, metavar="FILE.zip")
        export.add_argument("--only", action="store_const", const=part, help=f"export only the {part}")
        add = self.add("import", "add an exported library to this one", _import)
        add.add_argument("file", type=Path, metavar="FILE.zip")


def _empty_trash(library: "Library", args: argparse.Namespace) -> str:
    from app.library.records import counted

    return f"Erased {counted(library.trash.empty(), 'picture')}."


def _export(library: "Library", args: argparse.Namespace) -> str:
    from app.library.exporting import export_library

    return export_library(library, args.file, objects=args.only != "snaps", snaps=args.only != "objects")


def _import(library: "Library", args: argparse.Namespace) -> str:
    from app.library.importing import import_library

    return import_library(library, args.file)


def deleted(what: str, subcommand: str) -> str:
    return f"Deleted {what}. `encircle {subcommand} undo` brings it back."


def run_action(args: argparse.Namespace) -> int:
    from app.library.store import Library

    if report := args.act(Library(), args):
        print_message(report)
    return 0
