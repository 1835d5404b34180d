"""`encircle demo`: the whole protocol on a drawn scene, in a throwaway library."""

import argparse

from app.commands.support.session_options import add_session_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_session_arguments(parser)
    parser.set_defaults(demo=True)


def run(args: argparse.Namespace) -> int:
    from app.commands.support.launching import run_application

    return run_application(args)
