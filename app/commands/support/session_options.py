"""The options of `run` and `demo`. Nothing slow is imported here."""

import argparse
import contextlib
from pathlib import Path

from app.commands.support.following_options import add_following_arguments
from app.cues import WORDS, Cue, check_words, parse_cues
from app.errors import USER_ERRORS


def _cues(text: str) -> tuple[Cue, ...]:
    try:
        cues = parse_cues(text)
        if any(cue.request.command == WORDS for cue in cues):
            _check_words(cues)
        return cues
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _check_words(cues: tuple[Cue, ...]) -> None:
    from app.settings.file import load_settings
    from app.storage.voice_files import load_vocabulary

    with contextlib.suppress(*USER_ERRORS):  # the run itself reports faulty settings
        check_words(cues, load_vocabulary(load_settings().listening.vocabulary or None))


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
        help='commands or words at times of the source, as in "0:start,3.5:stop,end:how much is it"',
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
