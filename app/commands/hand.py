"""`encircle hand`: list, edit, learn and delete the contour tracker's hand models."""

import argparse
import itertools
import signal
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.support.printing import print_json, print_message

if TYPE_CHECKING:
    from vision.frame import Frame

_NAME_HELP = "a name, or a file ending in .json (default: default, which the tracker uses unasked)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(action=_list)
    actions = parser.add_subparsers(metavar="ACTION")
    actions.add_parser("list", help="list the shipped models and your own (the default)")
    edit = actions.add_parser("edit", help="trace your own hand in the spline editor")
    edit.add_argument("picture", nargs="?", type=Path, help="a picture or a video of your hand")
    edit.add_argument("--hand", default="default", metavar="NAME", help=_NAME_HELP)
    edit.set_defaults(action=_edit)
    learn = actions.add_parser("learn", help="learn how your hand moves and looks from recordings")
    learn.add_argument("sources", nargs="+", metavar="SOURCE", help="a video, a folder of images or a camera")
    learn.add_argument("--hand", default="default", metavar="NAME", help=_NAME_HELP)
    learn.add_argument("--profile", metavar="NAME", help="the skin profile to start from")
    learn.add_argument(
        "--seconds", type=float, default=30, help="read this much of each source (default: 30)"
    )
    learn.set_defaults(action=_learn)
    delete = actions.add_parser("delete", help="remove one of your own models")
    delete.add_argument("name", metavar="NAME")
    delete.set_defaults(action=_delete)


def run(args: argparse.Namespace) -> int:
    args.action(args)
    return 0


def _list(args: argparse.Namespace) -> None:
    from app.storage.hand_models import SHIPPED_HANDS, hand_model_path, saved_hand_names

    for name in SHIPPED_HANDS:
        print_json({"hand": name, "file": None})
    for name in saved_hand_names():
        print_json({"hand": name, "file": str(hand_model_path(name))})


def _delete(args: argparse.Namespace) -> None:
    from app.storage.hand_models import delete_hand_model

    delete_hand_model(args.name)
    print_message(f"Deleted the hand model {args.name!r}.")


def _edit(args: argparse.Namespace) -> None:
    from app.qt.application import start_application
    from app.qt.hand_editor.editor import HandEditor
    from app.qt.hand_editor.picture_loading import load_picture

    image = load_picture(args.picture) if args.picture else None
    start_application()
    editor = HandEditor(args.hand, image)
    if args.picture:
        editor.open_file(args.picture)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler would wait for Qt's loop to end
    editor.exec()


def _recording(spec: str, seconds: float) -> Iterator["Frame"]:
    from vision.sources.opening import open_source
    from vision.sources.source import frames

    with open_source(spec, on_notice=print_message) as source:
        print_message(f"Following the hand in {source.name}")
        yield from itertools.takewhile(lambda frame: frame.t <= seconds, frames(source))


def _learn(args: argparse.Namespace) -> None:
    from app.storage.hand_models import has_hand_model, load_hand_model, save_hand_model, writable_hand_path
    from app.storage.skin_profiles import DEFAULT_PROFILE, load_profile, profile_names
    from vision.detectors.contour.learning import learn_hand_model
    from vision.detectors.contour.model_format import shipped_model
    from vision.detectors.fused.detector import FusedDetector

    writable_hand_path(args.hand)
    model = load_hand_model(args.hand) if has_hand_model(args.hand) else shipped_model()
    calibrated = args.profile or DEFAULT_PROFILE in profile_names()
    profile = load_profile(args.profile or DEFAULT_PROFILE) if calibrated else None
    recordings = (_recording(spec, args.seconds) for spec in args.sources)
    learnt = learn_hand_model(recordings, model, profile, FusedDetector(profile))
    path = save_hand_model(args.hand, learnt.model)
    print_json(
        {"hand": args.hand, "file": str(path), "frames": learnt.frames_read, "used": learnt.frames_used}
    )
