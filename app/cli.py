"""The `encircle` command: picks a subcommand and turns failures into one line and an exit status."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from app.commands.support.pipes import closed_pipes_raising, discard_closed_output
from app.errors import USER_ERRORS

# Only the chosen subcommand's module is imported, which keeps --help quick.
SUBCOMMANDS = {
    "run": "start the application (the default)",
    "demo": "watch the whole protocol on a drawn scene",
    "track": "follow a fingertip through a video, as JSON lines",
    "detect": "find fingertips in still pictures",
    "calibrate": "learn your skin or glove colour",
    "listen": "print the commands heard in sound files or at the microphone",
    "say": "speak a text as an answer would be spoken",
    "teach": "add views of an object",
    "tell": "say what pictures show",
    "find": "say where a taught thing, a code or a word is in pictures",
    "compare": "run the filters side by side on trajectories",
    "tune": "search for a motion model that suits your trajectories",
    "hand": "edit or learn the hand model of the contour tracker",
    "objects": "list and manage taught objects",
    "snaps": "list and manage saved snaps",
    "profiles": "list and manage skin profiles",
    "models": "list and install speech and vision models",
    "devices": "list cameras, microphones and speakers",
    "doctor": "check this machine and say how to mend it",
    "shortcut": "add Encircle to the applications menu",
}


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="encircle", description="Circle a thing with your fingertip and hear what it is."
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    subparsers = parser.add_subparsers(dest="subcommand", metavar="COMMAND")
    for name, summary in SUBCOMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = importlib.import_module(f"app.commands.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(handler=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # ONNX Runtime would report its use to its maker
    # Our work comes in small pieces, on which thread pools spin away more time than they save.
    for variable in ("OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
        os.environ.setdefault(variable, "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may hold characters that the terminal lacks
        sys.stdout.reconfigure(errors="backslashreplace")
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "run")
    args = _parser(words[0]).parse_args(words)
    if args.version:
        from importlib.metadata import version

        print(f"encircle {version('encircle')}")
        return 0
    try:
        with closed_pipes_raising():
            return int(args.handler(args))
    except USER_ERRORS as error:
        print(f"encircle: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        discard_closed_output()
        return 0
    except KeyboardInterrupt:
        return 130
