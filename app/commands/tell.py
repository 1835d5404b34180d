"""`encircle tell`: says what pictures show."""

import argparse

from app.commands.support.printing import print_json, print_message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("images", nargs="+", metavar="IMAGE", help="photos or cut-outs")
    parser.add_argument("--json", action="store_true", help="print one JSON line a picture")
    parser.add_argument("--ask", metavar="PHRASE", help='answer this request, such as "when does it expire"')
    parser.add_argument("--offline", action="store_true", help="do not ask the vision model in the settings")
    parser.add_argument(
        "--more", action="store_true", help="also print what is held back, passwords included"
    )


def run(args: argparse.Namespace) -> int:
    from app.commands.support.picture_files import read_or_report
    from app.commands.support.picture_requests import answerer, examples
    from app.library.store import Library
    from app.settings.file import load_settings
    from app.storage.voice_files import load_vocabulary
    from app.telling.answer import Answer
    from app.telling.plain_text import one_line
    from app.telling.teller import Teller, remote_from_settings

    settings, library = load_settings(), Library()
    library.check()
    remote = None if args.offline else remote_from_settings(settings.telling)
    teller = Teller(library, remote, load_vocabulary(settings.listening.vocabulary))
    tell = answerer(teller, args.ask) if args.ask is not None else teller.tell
    if tell is None:
        print_message(
            f"{args.ask!r} is no request about a picture. Try {', '.join(map(repr, examples(teller)))}."
        )
        return 2
    status = 0
    for file in args.images:
        if (image := read_or_report(file, Answer().row() if args.json else None)) is None:
            status = 1
            continue
        answer = tell(image)
        if answer.notice:
            print_message(answer.notice)
        if args.json:
            print_json({"file": file, **answer.row()})
            continue
        for part in (answer.say, *answer.more) if args.more else (answer.say,):
            print(f"{one_line(file)}: {part}" if len(args.images) > 1 else part, flush=True)
        if answer.more and not args.more:
            print_message("Add --more to print the rest.")
    return status
