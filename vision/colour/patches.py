"""Parts a thing into its few colours, and measures each against the light and the ground."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.colour.lighting import in_white_light
from vision.colour.thing import thing_in_samples
from vision.colour.view import View
from vision.networks.perceptron import Floats

_MOST_PATCHES = 3
_SEED_STEP = 19  # every such sample is tried as a patch's middle
_DARK_OFFSET = 25  # keeps the noise of dark pixels from passing as colour
_SAME_TINT, _SAME_LEVEL = 0.11, 0.26  # as logarithms; folds change a cloth's level more than its tint
_PATCH_REACH = 2.2  # in those units


@dataclass(frozen=True)
class Patch:
    share: float
    """Of the thing."""
    colour: Floats
    """BGR, as it would be in white light."""
    measures: Floats

    @property
    def hue_degrees(self) -> float:
        """In CIELAB, as it was seen."""
        return float(np.degrees(np.arctan2(self.measures[2], self.measures[1])) % 360)


def _coordinates(colours: Floats) -> Floats:
    blue, green, red = np.log(colours + _DARK_OFFSET).T
    level = (blue + green + red) / 3
    return np.stack([(red - green) / _SAME_TINT, (green - blue) / _SAME_TINT, level / _SAME_LEVEL], axis=1)


def _mean(colours: Floats, weights: Floats) -> Floats:
    weights = weights + np.float32(1e-9)
    return weights @ colours / weights.sum()


def _measures(colours: list[Floats]) -> Floats:
    """Of each: lightness, and its tint twice. The root spreads out faint tints, such as navy's."""
    lab = cv2.cvtColor(np.array([colours], np.float32) / 255, cv2.COLOR_BGR2Lab)[0]
    chroma = np.hypot(lab[:, 1:2], lab[:, 2:])
    return np.hstack([lab, chroma**0.5, lab[:, 1:] / (chroma + 6)]).ravel()


def find_patches(view: View, shares: Floats) -> list[Patch]:
    """The largest first. `shares` is from `thing_in_cells`."""
    belief, place = thing_in_samples(view, shares)
    seen = view.seen.astype(np.float32)
    colours = seen[: len(belief)]
    points = _coordinates(colours)
    seeds = points[::_SEED_STEP]
    distances = np.maximum(
        (points**2).sum(axis=1)[:, None] - 2 * points @ seeds.T + (seeds**2).sum(axis=1), 0
    )
    alike = np.exp(-np.minimum(distances / 2, 20))
    # The cells are coarse. A colour that lies mostly on the ground is ground wherever it shows.
    own = alike @ (belief @ alike / alike.sum(axis=0)) / alike.sum(axis=1)
    weights = belief**0.5 * own**2 * place
    beyond = np.zeros(len(view.around), np.float32)
    corrected = in_white_light(seen, np.concatenate([weights, beyond]))[: len(colours)]
    off_thing = np.concatenate([np.maximum(1 - own, 0) ** 3 + 1e-3, beyond + 1])
    levels = seen.mean(axis=1)
    scene = [_mean(seen, off_thing), seen[levels >= np.quantile(levels, 0.96)].mean(axis=0)]

    patches: list[Patch] = []
    left = weights
    while len(patches) < _MOST_PATCHES and left.sum() > 0.05 * weights.sum():
        middle = _mean(points, left * alike[:, (left @ alike).argmax()])
        member = ((points - middle) ** 2).sum(axis=1) < _PATCH_REACH**2
        part = left * member
        lit = part * (levels[: len(part)] >= _mean(levels[: len(part)], part) - 0.01)
        colour, share = _mean(corrected, part), float(part.sum() / weights.sum())
        measures = _measures([_mean(colours, part), _mean(colours, lit), colour, *scene])
        patches.append(Patch(share, colour, np.append(measures, off_thing.mean() ** 0.5).astype(np.float32)))
        left = left * ~member
    return sorted(patches, key=lambda patch: -patch.share)
