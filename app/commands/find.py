"""`encircle find`: says where a taught thing, a code or a printed word is in pictures."""

import argparse

from app.commands.support.printing import print_json, print_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("what", metavar="WHAT", help='a taught name, "barcode", "QR code", or printed words')
    parser.add_argument("images", nargs="+", metavar="IMAGE", help="photos")
    parser.add_argument("--json", action="store_true", help="print one JSON line a picture")


def run(args: argparse.Namespace) -> int:
    from app.commands.support.picture_files import read_or_report
    from app.commands.support.picture_search import PictureSearch, sighting_row
    from app.library.store import Library
    from app.settings.file import load_settings
    from app.storage.voice_files import load_vocabulary
    from app.telling.plain_text import one_line

    if not args.what.strip():
        print_message('WHAT is empty. Give a taught name, "barcode", or a printed word.')
        return 2
    settings, library = load_settings(), Library()
    library.check()
    search = PictureSearch(library, args.what, load_vocabulary(settings.listening.vocabulary))
    status, all_sure = 0, True
    for file in args.images:
        if (image := read_or_report(file, sighting_row(None) if args.json else None)) is None:
            status = 1
            continue
        sighting = search.search(image)
        all_sure &= bool(sighting and sighting.sure)
        if args.json:
            print_json({"file": file, **sighting_row(sighting)})
        else:
            words = search.in_words(sighting, (image.shape[1], image.shape[0]))
            print(f"{one_line(file)}: {words}" if len(args.images) > 1 else words, flush=True)
    if search.untaught and not all_sure:
        print_message(f"Nothing is taught as {args.what!r}. If it is a thing, add it with `encircle teach`.")
    return status
