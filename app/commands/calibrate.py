"""`encircle calibrate`: learns a skin profile, by a guided session or from a box."""

from __future__ import annotations

import argparse
import itertools
from typing import TYPE_CHECKING

from app.commands.support.printing import print_message
from app.errors import AppError

if TYPE_CHECKING:
    from vision.frame import Image

# A camera's first pictures are taken before its exposure has settled.
_CAMERA_SETTLING_FRAMES = 30


def _box(text: str) -> tuple[int, ...]:
    try:
        box = tuple(round(float(part)) for part in text.strip("[]() ").split(","))
    except (ValueError, OverflowError):
        box = ()
    if len(box) != 4 or min(box[2:]) <= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not x,y,w,h in pixels, such as 300,200,40,40")
    return box


def _frame_number(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"{text!r} is not a frame number; the first frame is 0")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="*", metavar="SOURCE", help="a camera, video, picture or folder")
    parser.add_argument("--profile", metavar="NAME", help="the name to save under (default: default)")
    parser.add_argument(
        "--box",
        type=_box,
        action="append",
        metavar="X,Y,W,H",
        help="learn from this patch of skin, with no window; give one for all sources, or one for each",
    )
    parser.add_argument(
        "--frame",
        type=_frame_number,
        action="append",
        metavar="N",
        help="the frame that --box refers to (default: the first); one for all sources, or one for each",
    )
    parser.add_argument("--mode", choices=("desktop", "hmd"), help="how the guided session is shown")
    parser.add_argument("--screen", help="the display for the guided session")
    parser.add_argument("--mute", action="store_true", help="show the prompts without speaking them")
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    from app.storage.skin_profiles import DEFAULT_PROFILE, check_replaceable

    if args.box:
        if not args.sources:
            args.usage_error("--box needs a SOURCE")
        if any(len(given) not in (1, len(args.sources)) for given in (args.box, args.frame) if given):
            args.usage_error("give --box and --frame once, or once for each SOURCE")
    elif args.frame or len(args.sources) > 1:
        args.usage_error("--frame and several sources need --box")
    name = DEFAULT_PROFILE if args.profile is None else args.profile
    check_replaceable(name)
    if args.box:
        _learn_from_boxes(args, name)
        return 0
    from app.commands.support.launching import run_guarded, run_in_window

    args.source = args.sources[0] if args.sources else None
    return run_guarded(lambda: run_in_window(args, calibrate=name))


def _learn_from_boxes(args: argparse.Namespace, name: str) -> None:
    from app.storage.skin_profiles import save_profile
    from vision.calibration.profile_learning import learn_profile
    from vision.frame import Box

    marked = zip(args.sources, itertools.cycle(args.frame or [None]), itertools.cycle(args.box))
    save_profile(name, learn_profile([(_picture(spec, number), Box(*box)) for spec, number, box in marked]))
    print_message(f"Saved the skin profile {name!r}.")


def _picture(spec: str, number: int | None) -> Image:
    from vision.sources.opening import open_source
    from vision.sources.source import frames

    with open_source(spec, on_notice=print_message) as source:
        if number is None:
            number = _CAMERA_SETTLING_FRAMES if source.live else 0
        count = 0
        for count, frame in enumerate(frames(source), 1):
            if count > number:
                return frame.image
        raise AppError(
            f"{source.name} has no frame {number}: it holds {count}, from 0. Give a lower --frame."
        )
