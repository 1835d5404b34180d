"""`encircle track`: follows a fingertip from a source's first frame to its last."""

from __future__ import annotations

import argparse
from contextlib import ExitStack, suppress
from pathlib import Path

from app.commands.support.following_options import add_following_arguments, follower_options
from app.commands.support.printing import print_json, print_message
from app.errors import AppError

_OVERLAY_FPS = 30.0  # the recorder repeats or drops pictures to keep the source's pace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help="a camera, video file, folder of images, stream address, or demo")
    parser.add_argument("--overlay", type=Path, metavar="OUT.mp4", help="also write an annotated video")
    add_following_arguments(parser)


def _refuse_overwriting(overlay: Path, source: str) -> None:
    with suppress(OSError, ValueError):
        if overlay.samefile(source):
            raise AppError(f"The overlay would overwrite {source}. Give --overlay another name.")


def run(args: argparse.Namespace) -> int:
    from app.commands.support.overlay_video import annotated
    from app.commands.support.track_rows import point_row, track_row
    from vision.following.follower import FingerFollower
    from vision.selection.selector import Selector
    from vision.sources.opening import open_source
    from vision.sources.recording import Recorder
    from vision.sources.source import frames

    follower = FingerFollower(follower_options(args))
    selector = Selector(anchored=args.anchor != "off", snaps=False)
    with ExitStack() as stack:
        source = stack.enter_context(open_source(args.source, on_notice=print_message))
        recorder = None
        if args.overlay:
            _refuse_overwriting(args.overlay, args.source)
            recorder = stack.enter_context(Recorder(args.overlay, _OVERLAY_FPS))
        if source.live:
            stack.enter_context(suppress(KeyboardInterrupt))  # Ctrl-C is a camera's last frame
        for frame in frames(source):
            observation = follower.update(frame)
            selector.update(frame, observation, drawing=True)
            print_json(track_row(observation))
            if recorder:
                recorder.write(annotated(frame.image, observation, selector.path), frame.t)
    loop = selector.loop if selector.finish(float("inf")) else None
    print_json({"selection": [point_row(point) for point in loop] if loop else None})
    return 0
