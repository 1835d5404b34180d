"""`encircle models`: speech models, vocabularies and voices."""

import argparse
import shutil
import sys
from pathlib import Path

from app.commands.support.printing import print_json, print_message
from app.errors import AppError
from app.storage import voice_files

_BAR_WIDTH = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(action=_list)
    actions = parser.add_subparsers(metavar="ACTION")
    actions.add_parser("list", help="show the speech models and vocabularies (the default)")
    install = actions.add_parser("install", help="download the small English Vosk model, or install your own")
    install.add_argument("model", choices=["vosk"])
    install.add_argument(
        "source", nargs="?", type=Path, metavar="ZIP_OR_FOLDER", help="a model that you have"
    )
    install.set_defaults(action=_install)
    remove = actions.add_parser("remove", help="remove the installed Vosk model")
    remove.add_argument("model", choices=["vosk"])
    remove.set_defaults(action=_remove)
    actions.add_parser("voices", help="show the voices that can speak").set_defaults(action=_voices)
    copy = actions.add_parser("copy-vocabulary", help="copy the English vocabulary, to edit or translate")
    copy.add_argument("name", metavar="NAME")
    copy.set_defaults(action=_copy_vocabulary)


def run(args: argparse.Namespace) -> int:
    args.action(args)
    return 0


def _list(_: argparse.Namespace) -> None:
    from speech.listening.moonshine_network import weights_folder

    vosk = voice_files.vosk_model_folder()
    for name, folder in (("vosk", vosk), ("moonshine", weights_folder())):
        print_json({"model": name, "installed": folder is not None, "folder": folder and str(folder)})
    for name in voice_files.vocabulary_names():
        print_json({"vocabulary": name})
    if vosk is None:
        print_message("`encircle models install vosk` downloads the small English Vosk model (41 MB).")


class _ProgressBar:
    """Redrawn in place on a terminal; a line for each quarter in a log."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._shown = 0

    def show(self, share: float) -> None:
        percent = int(share * 100) if self._live else int(share * 4) * 25
        if percent != self._shown:
            self._shown = percent
            bar = "#" * (percent * _BAR_WIDTH // 100)
            print(f"[{bar:{_BAR_WIDTH}}] {percent:3}%", end="\r" if self._live else "\n", file=sys.stderr)


def _install(args: argparse.Namespace) -> None:
    print_message(
        f"Installing {args.source}." if args.source else "Downloading the small English Vosk model."
    )
    folder = voice_files.install_vosk(args.source, _ProgressBar().show, cancelled=lambda: False)
    print_message(f"The Vosk model is installed in {folder}. Try it with `encircle listen`.")


def _remove(_: argparse.Namespace) -> None:
    folder = voice_files.vosk_model_folder()
    if folder is None:
        raise AppError("No Vosk model is installed. See `encircle models list`.")
    try:
        shutil.rmtree(folder)
    except OSError as error:
        raise AppError(f"Cannot remove {folder}: {error.strerror or error}. Check its permissions.") from None
    print_message("The Vosk model is removed.")


def _voices(_: argparse.Namespace) -> None:
    from speech.speaking.synthesiser import list_voices

    for name in list_voices():
        print_json({"voice": name})


def _copy_vocabulary(args: argparse.Namespace) -> None:
    path = voice_files.copy_vocabulary(args.name)
    print_message(f"Edit {path}, then try it with `encircle listen --vocabulary {args.name}`.")
