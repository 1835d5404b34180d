"""`encircle profiles`: lists, renames and deletes skin profiles."""

import argparse

from app.commands.support.printing import print_json, print_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION")
    actions.add_parser("list", help="print one JSON line for each profile (the default)")
    rename = actions.add_parser("rename", help="give a profile another name")
    rename.add_argument("name")
    rename.add_argument("new_name")
    actions.add_parser("delete", help="remove a profile").add_argument("name")


def run(args: argparse.Namespace) -> int:
    from app.storage.skin_profiles import delete_profile, rename_profile

    if args.action == "delete":
        delete_profile(args.name)
        print_message(f"Deleted the skin profile {args.name!r}.")
    elif args.action == "rename":
        rename_profile(args.name, args.new_name)
        print_message(f"Renamed the skin profile {args.name!r} to {args.new_name!r}.")
    else:
        _list()
    return 0


def _list() -> None:
    from app.errors import AppError
    from app.storage.skin_profiles import load_profile, profile_names, profile_path

    names = profile_names()
    for name in names:
        problem = None
        try:
            load_profile(name)
        except AppError as error:
            problem = str(error)
        print_json({"name": name, "file": str(profile_path(name)), "problem": problem})
    if not names:
        print_message("There are no skin profiles. `encircle calibrate` makes one.")
