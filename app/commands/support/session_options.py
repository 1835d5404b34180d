"""The options of `run` and `demo`. Nothing slow is imported here."""

import argparse
from pathlib import Path

from app.commands.support.following_options import add_following_arguments
from app.cues import Cue, parse_cues


def _cues(text: str) -> tuple[Cue, ...]:
    try:
        return parse_cues(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_session_arguments(parser: argparse.ArgumentParser) -> None:
    """Options replace the settings for one run, and are not saved."""
    parser.add_argument("--mode", choices=("desktop", "hmd"), help="a window, or a head-mounted display")
    parser.add_argument("--screen", metavar="NAME", help="the display to use, by name or number")
    parser.add_argument("--headless", action="store_true", help="no window: print events as JSON lines")
    parser.add_argument("--stream", action="store_true", help="also print every frame's tips and presses")
    parser.add_argument("--mute", action="store_true", help="captions only")
    parser.add_argument(
        "--commands",
        type=_cues,
        metavar="LIST",
        help='commands at times of the source, as in "0:start,3.5:stop,end:snap,end:tell"',
    )
    add_following_arguments(parser)


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--source", help="a camera's number or name, a video, a folder of images, a stream address, or demo"
    )
    parser.add_argument("--turn", type=int, choices=(0, 90, 180, 270), help="degrees to turn it clockwise")
    sound = parser.add_mutually_exclusive_group()
    sound.add_argument("--microphone", metavar="NAME", help="a name from `encircle devices`")
    sound.add_argument("--audio", type=Path, metavar="FILE", help="a sound file, in place of the microphone")
