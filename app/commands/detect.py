"""`encircle detect`: fingertips in unrelated stills."""

import argparse
from pathlib import Path

from app.commands.support.following_options import add_following_arguments, follower_options
from app.commands.support.printing import print_json, print_message
from vision.errors import VisionError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("images", nargs="+", metavar="IMAGE")
    add_following_arguments(parser)


def run(args: argparse.Namespace) -> int:
    import numpy as np

    from app.commands.support.track_rows import point_row, tip_rows
    from vision.following.follower import FingerFollower
    from vision.images import read_image

    follower = FingerFollower(follower_options(args))
    status = 0
    for name in args.images:
        try:
            image = read_image(Path(name))
        except VisionError as error:
            print_message(str(error))
            print_json({"file": name, "tip": None, "tips": [], "error": str(error)})
            status = 1
            continue
        tips = follower.detect(np.ascontiguousarray(image[..., :3]))
        print_json({"file": name, "tip": point_row(tips[0].xy if tips else None), "tips": tip_rows(tips)})
    return status
