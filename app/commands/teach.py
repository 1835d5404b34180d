"""`encircle teach`: adds views of an object."""

import argparse
from pathlib import Path

from app.commands.support.printing import print_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="a new name, or a known one to add views to")
    parser.add_argument("images", nargs="+", type=Path, metavar="IMAGE", help="pictures that it fills")
    parser.add_argument("--about", metavar="TEXT", help="what `tell` says after the name")


def run(args: argparse.Namespace) -> int:
    from app.library.picture_files import MAX_VIEW_SIDE_PX
    from app.library.records import counted
    from app.library.store import Library
    from app.telling.teller import Teller
    from vision.errors import VisionError
    from vision.images import read_image, shrunk_to

    images = []
    for path in args.images:
        try:
            images.append(shrunk_to(read_image(path), MAX_VIEW_SIDE_PX))
        except VisionError as error:
            print_message(str(error))
    if images:
        library = Library()
        added = Teller(library).teach(args.name, images, args.about)
        taught = library.object(args.name)
        print_message(f"{taught.name!r} has {counted(taught.view_count, 'view')}, {added} of them new.")
    return int(len(images) < len(args.images))
