"""The network's blocks as grids of unit vectors, whose cosines say how alike two small parts are."""

from functools import cache

import numpy as np

from vision.recognition.embedding import PLANES
from vision.recognition.head import shipped_head
from vision.recognition.vectors import Vectors, unit

BLOCKS = {4: 40, 10: 112, 14: 192, 15: 320}
"""Those of the head's summaries, with their channels."""


@cache
def _mean_and_spread(block: int) -> tuple[Vectors, Vectors]:
    """Of a block's cells in everyday pictures. The head knows those of each picture's mean and spread."""
    scale, channels = shipped_head().scale, BLOCKS[block]
    start = PLANES + 2 * sum(count for earlier, count in BLOCKS.items() if earlier < block)
    means, spreads = slice(start, start + channels), slice(start + channels, start + 2 * channels)
    return scale.mean[means], np.hypot(scale.spread[means], scale.mean[spreads])


def standardised_cells(planes: Vectors, block: int) -> Vectors:
    """Map `(channels, rows, columns)` to `(rows, columns, channels)`."""
    mean, spread = _mean_and_spread(block)
    return unit((planes.transpose(1, 2, 0) - mean) / spread)
