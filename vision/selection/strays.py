"""Drops the points of a path at which the detector jumped to something else for a moment."""

import numpy as np
from numpy.typing import NDArray

from vision.similarity import Points

_MIN_JUMP = 0.06  # of the frame's shorter side
_JUMP_STEPS = 3.0  # a jump is also this many times the usual step
_MAX_STRAY_SHARE = 0.2  # of all points; a longer run is part of the drawing
_DETOUR = 0.65  # going straight past a stray run is at most this share of the way out to it and back


def jump_lengths(path: Points) -> NDArray[np.float64]:
    """For each step, its length if it is a jump, along which the finger was not seen, and otherwise 0."""
    steps = np.abs(np.diff(path))
    return steps * (steps > max(_MIN_JUMP, _JUMP_STEPS * float(np.median(steps))))


def without_strays(path: Points) -> Points:
    """Cut the path at its jumps, and drop short runs that are detours. Lengths are in frame sides.

    A jump that goes on in the same direction is a gap in the sightings, and is kept.
    """
    longest_stray = max(1, _MAX_STRAY_SHARE * len(path))
    # The briefest go first, or a true run between two false ones would look like the detour.
    for limit in (min(3, longest_stray), longest_stray / 2, longest_stray):
        runs = _runs(path)
        if len(runs) == 1:
            return path
        path = _without_detours(runs, limit)
    return np.concatenate(_without_stray_ends(_runs(path), longest_stray))


def _runs(path: Points) -> list[Points]:
    return [path] if len(path) < 4 else np.split(path, np.flatnonzero(jump_lengths(path)) + 1)


def _without_detours(runs: list[Points], longest_stray: float) -> Points:
    kept, position = [runs[0]], 1
    while position < len(runs):
        strays = _stray_runs(kept[-1][-1], runs[position : position + 4], longest_stray)
        kept.append(runs[position + strays])
        position += strays + 1
    return np.concatenate(kept)


def _without_stray_ends(runs: list[Points], longest_stray: float) -> list[Points]:
    """Drop a brief first or last run that is a long jump from the rest, unless it closes the loop."""
    for _ in range(2):  # the end, and then, with everything reversed, the start
        while len(runs) > 1 and len(runs[-1]) <= longest_stray / 2:
            jump = abs(runs[-1][0] - runs[-2][-1])
            if abs(runs[-1][-1] - runs[-1][0]) > jump / 3 or abs(runs[-1][-1] - runs[0][0]) < jump / 2:
                break
            runs = runs[:-1]
        runs = [run[::-1] for run in reversed(runs)]
    return runs


def _stray_runs(start: complex, ahead: list[Points], longest_stray: float) -> int:
    """How many of the runs ahead to pass over: false tips can come several in a row."""
    for count in range(1, len(ahead)):
        if sum(map(len, ahead[:count])) > longest_stray or len(ahead[count - 1]) > 2 * len(ahead[count]) + 4:
            break
        resumed = ahead[count][0]
        out_and_back = abs(ahead[0][0] - start) + abs(resumed - ahead[count - 1][-1])
        if abs(resumed - start) < _DETOUR * out_and_back:
            return count
    return 0
