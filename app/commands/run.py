"""`encircle run`: the application."""

import argparse

from app.commands.support.session_options import add_input_arguments, add_session_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_session_arguments(parser)
    parser.set_defaults(demo=False)


def run(args: argparse.Namespace) -> int:
    from app.commands.support.launching import run_application

    return run_application(args)
