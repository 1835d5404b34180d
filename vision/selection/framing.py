"""What keeps a loop from being drawn: too little light, or the picture's edge."""

from collections.abc import Sequence

import numpy as np

from vision.frame import Image, Point, Size

# With less than this share above this level of 255, labels and skin are lost in the noise.
_LIT_SHARE, _DARK_LEVEL = 0.05, 40
_SAMPLE_ROWS = 24
_EDGE_SHARE = 0.05  # of the picture's shorter side


def is_dark(image: Image) -> bool:
    stride = max(1, image.shape[0] // _SAMPLE_ROWS)
    lit = image[::stride, ::stride] >= _DARK_LEVEL
    lit = lit[..., 0] | lit[..., 1] | lit[..., 2]
    return bool(np.count_nonzero(lit) < _LIT_SHARE * lit.size)


def nearest_edge(points: Sequence[Point], size: Size) -> str | None:
    """The edge that the points come close to. None too if they span the picture, as no move helps then."""
    xs, ys = zip(*points, strict=True)
    room = {"left": min(xs), "right": size[0] - max(xs), "up": min(ys), "down": size[1] - max(ys)}
    near = {edge for edge, distance in room.items() if distance < _EDGE_SHARE * min(size)}
    for opposite in ({"left", "right"}, {"up", "down"}):
        if opposite <= near:
            near -= opposite
    return min(near, key=room.__getitem__, default=None)
