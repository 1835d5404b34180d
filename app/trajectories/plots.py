"""The error plots of `encircle compare`."""

import io
import warnings
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.storage.files import write_atomically
from trackers.comparison import PAPER_BASELINE, Errors
from trackers.trajectory import Trajectory

_TRACED = (PAPER_BASELINE, "kalman-tuned", "robust")  # more lines than these cannot be told apart
_COLOURS = dict(zip(_TRACED, ("#d55e00", "#009e73", "#0072b2"), strict=True))
_OTHERS = "#9aa0a6"


def _trace(axes: Axes, path: Trajectory, series: Mapping[str, np.ndarray], title: str) -> None:
    for name in _TRACED:
        axes.plot(path.t[1:], series[name][: len(path.t) - 1], color=_COLOURS[name], label=name, linewidth=1)
    axes.axhline(0, color=_OTHERS, linewidth=0.5)
    axes.set(title=title, xlabel="seconds", ylabel="px")


def _bars(axes: Axes, values: Mapping[str, float], title: str) -> None:
    bars = axes.barh(list(values), list(values.values()), color=[_COLOURS.get(n, _OTHERS) for n in values])
    axes.bar_label(bars, [f"{value:,.2f}" for value in values.values()], padding=2)
    axes.invert_yaxis()
    axes.margins(x=0.3)
    axes.set(title=title, xlim=(0, None))


def save_plots(file: Path, first_path: Trajectory, errors: Mapping[str, Errors], window_px: float) -> None:
    """Draw the errors along the first path, as the paper does, above every filter's totals."""
    figure = Figure(figsize=(15, 10), layout="constrained")
    rows = figure.add_gridspec(2, 1, height_ratios=(2, 1))
    traces, totals = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    traces.suptitle(f"One-step errors along the first path, {first_path.name!r}", parse_math=False)
    grid = traces.subplots(2, 2, sharex=True)
    for axis, name in enumerate("xy"):
        positions = {tracker: own.position[:, axis] for tracker, own in errors.items()}
        displacements = {tracker: own.displacement[:, axis] for tracker, own in errors.items()}
        _trace(grid[0, axis], first_path, positions, f"Position, {name}")
        _trace(grid[1, axis], first_path, displacements, f"Displacement, Δ{name}")
    grid[0, 0].legend()
    totals.suptitle("All paths")
    figures = {tracker: own.figures(window_px) for tracker, own in errors.items()}
    panels = (
        ("mse", 1, "Position MSE, px²"),
        ("displacement_mse", 1, "Displacement MSE, px²"),
        ("max_error_px", 1, "Largest error, px"),
        ("left_window", 100, f"Outside a {window_px:g} px window, %"),
    )
    for axes, (key, factor, title) in zip(totals.subplots(1, len(panels)), panels, strict=True):
        _bars(axes, {tracker: factor * own[key] for tracker, own in figures.items()}, title)
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a file's name may be in a script that the font lacks
        figure.savefig(picture, format=file.suffix[1:].lower())
    write_atomically(file, picture.getvalue())
