"""Drops the points of a path at which the detector jumped to something else for a moment."""

import numpy as np

from vision.selection.similarity import Points

_MIN_JUMP = 0.06  # of the frame's shorter side
_JUMP_STEPS = 3.0  # a jump is also this many times the usual step
_MAX_STRAY_SHARE = 0.2  # of all points; a longer run is part of the drawing
_DETOUR = 0.55  # going straight past a stray run is at most this share of the way out to it and back


def without_strays(path: Points) -> Points:
    """Cut the path at its jumps, and drop short runs that are detours. Lengths are in frame sides.

    A jump that goes on in the same direction is a gap in the sightings, and is kept.
    """
    if len(path) < 4:
        return path
    steps = np.abs(np.diff(path))
    jumps = np.flatnonzero(steps > max(_MIN_JUMP, _JUMP_STEPS * float(np.median(steps))))
    runs = np.split(path, jumps + 1)
    longest_stray = max(1, _MAX_STRAY_SHARE * len(path))
    kept, position = [runs[0]], 1
    while position < len(runs):
        strays = _stray_runs(kept[-1][-1], runs[position : position + 4], longest_stray)
        kept.append(runs[position + strays])
        position += strays + 1
    return np.concatenate(kept)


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
