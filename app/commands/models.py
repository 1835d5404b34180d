"""`encircle models`: speech models, vocabularies, voices and the vision model."""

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
    vision = actions.add_parser(
        "vision", help="find, choose or fetch a vision model, which answers questions"
    )
    vision.description = "Lists the vision models of an Ollama, llama.cpp or LM Studio on this machine."
    vision.add_argument("--server", default="", metavar="ADDRESS", help="look there, not at the usual ports")
    step = vision.add_mutually_exclusive_group()
    step.add_argument("--use", nargs="?", const="", metavar="NAME", help="choose this model, or the first")
    step.add_argument(
        "--fetch", nargs="?", const="", metavar="NAME", help="have Ollama download a model, and choose it"
    )
    step.add_argument("--off", action="store_true", help="use no vision model")
    vision.set_defaults(action=_vision)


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
    print_message("`encircle models vision` looks for a vision model on this machine.")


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


def _vision(args: argparse.Namespace) -> None:
    from app.settings import vision_model
    from app.settings.file import load_settings, save_settings
    from vision.remote.fetching import SUGGESTED_MODEL, SUGGESTED_SIZE

    settings = load_settings()
    if args.off:
        save_settings(settings.changed({"telling.remote_url": "", "telling.remote_model": ""}), settings)
        print_message("No vision model is used now, and no picture is sent.")
        return
    found = vision_model.search(settings.telling, args.server)
    if not found:
        raise AppError(f"{vision_model.NO_SERVER} For another port or machine, give --server ADDRESS.")
    choices, ollama = vision_model.choices_of(found), vision_model.ollama_among(found)
    reasons = [vision_model.why_no_model(server) for server in found if not server.models]
    if ollama:
        reasons.append(f"Add --fetch to have Ollama download {SUGGESTED_MODEL} ({SUGGESTED_SIZE}).")
    if args.fetch is not None:
        if not ollama:
            raise AppError("Only Ollama can fetch a model, and it does not answer. Start it, or use --use.")
        name = args.fetch.strip() or SUGGESTED_MODEL
        print_message(f"Ollama is fetching {name}. Ctrl+C stops it, and the same command resumes.")
        chosen = vision_model.fetch(ollama, name, _ProgressBar().show)
    elif args.use is None:
        for each in choices:
            used = each.is_in(settings.telling)
            print_json({"vision_model": each.model, "server": each.server.program, "chosen": used})
        print_message(" ".join(["Add --use NAME to choose one."] * bool(choices) + reasons))
        return
    elif not choices:
        raise AppError(" ".join(reasons))
    elif match := vision_model.named(args.use.strip() or choices[0].model, choices):
        chosen = match
    else:
        names = ", ".join(each.model for each in choices)
        raise AppError(f"No vision model is called {args.use!r}. Choose from: {names}.")
    save_settings(chosen.applied_to(settings), settings)
    print_message(
        f"{chosen.model} in {chosen.server.program} is now sent what you ask about. Say “describe this”."
    )
