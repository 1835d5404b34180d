"""`encircle compare`: every filter side by side on recorded paths."""

import argparse
import re
from collections.abc import Mapping
from pathlib import Path

from app.commands.support.printing import print_json, print_message
from app.commands.support.trajectory_options import add_trajectory_arguments, number_between, table_hints

_PLOT_SUFFIXES = (".png", ".svg", ".pdf")
_COLUMNS = (
    ("mse", "position MSE", ".2f"),
    ("displacement_mse", "displacement MSE", ".2f"),
    ("max_error_px", "largest error", ".1f"),
    ("left_window", "left window", ".2%"),
    ("gain", "gain", ".1%"),
)


def _plot_file(text: str) -> Path:
    if Path(text).suffix.lower() not in _PLOT_SUFFIXES:
        raise argparse.ArgumentTypeError(f"the name must end in {', '.join(_PLOT_SUFFIXES)}")
    return Path(text)


def _frame_size(text: str) -> tuple[int, int]:
    if not (size := re.fullmatch(r"([1-9]\d{0,5})x([1-9]\d{0,5})", text.lower())):
        raise argparse.ArgumentTypeError("give a width and a height, as in 640x480")
    return int(size[1]), int(size[2])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_trajectory_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON line a filter, not a table")
    parser.add_argument("--plot", type=_plot_file, metavar="FILE", help="draw the errors: .png, .svg or .pdf")
    parser.add_argument(
        "--motion",
        metavar="MODEL",
        help="standing, walking, paper, a saved name or a file (default: the tuned model, else standing)",
    )
    parser.add_argument(
        "--window-px",
        type=number_between(float, 0, 1e6),
        default=64.0,
        metavar="SIDE",
        help="the side of the window that tips should stay in (default: 64)",
    )
    parser.add_argument(
        "--frame-size",
        type=_frame_size,
        default=(640, 480),
        metavar="WxH",
        help="the size of the frames that the paths come from (default: 640x480)",
    )


def _print_table(rows: Mapping[str, Mapping[str, float]]) -> None:
    table = [["tracker", *(title for _, title, _ in _COLUMNS)]]
    table += [[name, *(format(row[key], style) for key, _, style in _COLUMNS)] for name, row in rows.items()]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for name, *values in table:
        print(name.ljust(widths[0]), *map(str.rjust, values, widths[1:]), sep="  ")


def run(args: argparse.Namespace) -> int:
    from app.storage.motion_models import default_motion_model, load_motion_model
    from app.trajectories.reading import read_trajectories
    from trackers.comparison import PAPER_BASELINE, compare_trackers, gain

    motion = (None if args.motion else default_motion_model()) or load_motion_model(args.motion or "standing")
    paths = read_trajectories(args.paths, table_hints(args), print_message)
    errors = compare_trackers(paths, motion, args.frame_size)
    baseline = errors[PAPER_BASELINE]
    rows = {name: own.figures(args.window_px) | {"gain": gain(own, baseline)} for name, own in errors.items()}
    counts = {"paths": len(paths), "steps": len(baseline.position)}
    if args.json:
        for name, row in rows.items():
            print_json(
                {"tracker": name, **{key: float(f"{value:.6g}") for key, value in row.items()}, **counts}
            )
    else:
        _print_table(rows)
        print(f"\nPaths: {counts['paths']:,}. Steps: {counts['steps']:,}. Errors are in px, MSE in px².")
        print(f"Window: {args.window_px:g} px wide. Gain: the fall in position MSE from {PAPER_BASELINE}.")
    if args.plot:
        from app.trajectories.plots import save_plots

        save_plots(args.plot, paths[0], errors, args.window_px)
        print_message(f"Drew {args.plot}")
    return 0
