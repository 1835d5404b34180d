"""The options that `compare` and `tune` share. Nothing slow is imported here."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from app.trajectories.hints import SECONDS_PER_UNIT, TableHints

Number = TypeVar("Number", int, float)


def number_between(kind: type[Number], lowest: float, highest: float = math.inf) -> Callable[[str], Number]:
    """An argparse type that checks a range."""

    def number(text: str) -> Number:
        value = kind(text)
        if not lowest <= value <= highest:
            raise argparse.ArgumentTypeError(f"{text} is not between {lowest:g} and {highest:g}")
        return value

    return number


def _columns(text: str) -> tuple[str, ...]:
    names = tuple(name.strip().lower() for name in text.split(","))
    if any(names.count(name) != 1 for name in "txy"):
        raise argparse.ArgumentTypeError("name t, x and y once each, as in x,y,_,t")
    return names


def add_trajectory_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        type=Path,
        metavar="PATH",
        help="output of `encircle track`, a table of time, x and y, or a folder of such files",
    )
    group = parser.add_argument_group("tables that do not explain themselves")
    group.add_argument("--columns", type=_columns, metavar="LIST", help="the columns in order, as in x,y,_,t")
    time = group.add_mutually_exclusive_group()
    time.add_argument("--time-unit", choices=SECONDS_PER_UNIT, help="the unit of the time column")
    time.add_argument(
        "--fps", type=number_between(float, 2, 10_000), help="time is a frame number, at this rate"
    )
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")


def table_hints(args: argparse.Namespace) -> TableHints:
    seconds_per_unit = 1 / args.fps if args.fps else SECONDS_PER_UNIT.get(args.time_unit)
    return TableHints(args.columns, seconds_per_unit, {"point": ".", "comma": ","}.get(args.decimal))
