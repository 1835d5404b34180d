"""One frame, made ready for measuring outlines against it."""

import cv2
import numpy as np
from numpy.typing import NDArray

from trackers.particles.dynamics import Floats
from trackers.particles.particle_set import Indices, systematic_choice, weights_of
from vision.detectors.contour.colour import Bins, Table, split_picture
from vision.detectors.contour.normals import read_normals, summed_log_ratios, surrounding_log_ratios
from vision.detectors.contour.templates import Templates
from vision.frame import Image

# At this height a cell of a normal is about a pixel, for a hand at arm's length.
_WORKING_SIDE_PX = 240
_LONGEST_SIDE_PX = 4096
_CANDIDATES_PER_PLACE = 8
# The log ratio of a normal that leaves the picture. In a search it is background's, or particles would hide
# there. On a hand whose colour counts it is higher, or a wrist out of view would favour a shorter outline.
_OFF_PICTURE_IN_SEARCH, _OFF_PICTURE_ON_A_HAND = -1.5, 1.0


def _reduced(image: Image) -> Image:
    height, width = image.shape[:2]
    scale = min(_WORKING_SIDE_PX / min(height, width), _LONGEST_SIDE_PX / max(height, width))
    width, height = max(round(width * scale), 1), max(round(height * scale), 1)
    if scale < 0.5:  # averaging by any factor but two is slow
        image = cv2.resize(image, (2 * width, 2 * height), interpolation=cv2.INTER_NEAREST)
    return cv2.resize(image, (width, height), interpolation=cv2.INTER_LINEAR)


class Evidence:
    """Positions are in the state's units: shares of the frame's shorter side."""

    def __init__(self, image: Image, templates: Templates, hand_expected: bool) -> None:
        self._off_picture = _OFF_PICTURE_ON_A_HAND if hand_expected else _OFF_PICTURE_IN_SEARCH
        self._templates = templates
        self.green, self.colour_bins = split_picture(_reduced(image))

    def normals(self, states: Floats, templates: Indices) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The features and colour probes of each state's outline, as `read_normals` gives them."""
        return read_normals(self.green, states, templates, self._templates.normals)

    def log_ratios(self, states: Floats, templates: Indices, edges: Table, colours: Table) -> Floats:
        """Each outline's log contour likelihood ratio, by a table for edges and one for colours."""
        bins, around = self.colour_bins, self._templates.surroundings
        along = summed_log_ratios(
            *self.normals(states, templates), edges, bins.ravel(), colours, self._off_picture
        )
        return along + surrounding_log_ratios(bins, colours[1], states, templates, around)

    def likely_places(self, log_ratios: Table, count: int, random: np.random.Generator) -> Floats:
        """Random points, drawn more often where the colour is the hand's."""
        height, width = self.green.shape
        pixels = random.integers(height * width, size=_CANDIDATES_PER_PLACE * count)
        weights = weights_of(log_ratios[self.colour_bins.ravel()[pixels]].astype(np.float64), 1.0)
        rows, columns = np.divmod(pixels[systematic_choice(weights, count, random.random())], width)
        return np.column_stack([columns, rows]) / min(height, width)

    def colours_at(self, points: Floats) -> Bins:
        """The colour bins of those points that lie in the picture."""
        height, width = self.green.shape
        x, y = np.floor(points * min(height, width)).astype(int).T
        return self.colour_bins.ravel()[(y * width + x)[(x >= 0) & (x < width) & (y >= 0) & (y < height)]]
