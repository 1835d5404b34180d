"""What keeps a loop from being drawn: too little light, or the picture's edge."""

from collections.abc import Sequence

import numpy as np

from vision.frame import Image, Point, Size

_DARK_LEVEL = 40  # of 255, in the picture's brightest twentieth: labels and skin are lost in the noise
_SAMPLE_ROWS = 24
_EDGE_SHARE = 0.05  # of the picture's shorter side


def is_dark(image: Image) -> bool:
    stride = max(1, image.shape[0] // _SAMPLE_ROWS)
    return bool(np.percentile(image[::stride, ::stride].max(axis=2), 95) < _DARK_LEVEL)


def nearest_edge(points: Sequence[Point], size: Size) -> str | None:
    """The edge that the points come close to. None too if they span the picture, as no move helps then."""
    xs, ys = zip(*points, strict=True)
    room = {"left": min(xs), "right": size[0] - max(xs), "up": min(ys), "down": size[1] - max(ys)}
    near = {edge for edge, distance in room.items() if distance < _EDGE_SHARE * min(size)}
    for opposite in ({"left", "right"}, {"up", "down"}):
        if opposite <= near:
            near -= opposite
    return min(near, key=room.__getitem__, default=None)
