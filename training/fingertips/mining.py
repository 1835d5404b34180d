"""Finds what the network takes for a finger, so that training can show it those places upright and centred.

The detector checks each candidate in that pose. A network that had seen only true fingers so would pass all.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from training.fingertips.picture import DIRECTION_X, POINTER, Picture, X, Y
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, HeatMapNetwork
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View
from vision.frame import Box

_LEAST_SIDE, _MOST_SIDE = 80, 160
# True fingers are shown sharp. If false ones were mostly enlarged, blur would give them away.
_MOST_SCALE, _LEAST_WIDTH_PX = 0.9, 7
_LEAST_CONFIDENCE = 0.15
_PEAKS_A_VIEW = 3


class Candidate(NamedTuple):
    picture: Picture
    peak: Peak


def _is_routine(picture: Picture, peak: Peak) -> bool:
    """True tips that have a direction are shown upright anyway."""
    tips = picture.tips[(picture.tips[:, POINTER] != 0) & ~np.isnan(picture.tips[:, DIRECTION_X])]
    return any(peak.widths_to(tuple(tip[[X, Y]])) < 1 for tip in tips)


def candidates(
    random: np.random.Generator, network: HeatMapNetwork, pick: Callable[[], Picture], views: int
) -> Iterator[Candidate]:
    for _ in range(views):
        picture = pick()
        height, width = picture.image.shape[:2]
        scale = _MOST_SCALE * float(np.exp(random.uniform(-1.5, 0)))
        scale = max(scale, _LEAST_SIDE / max(width, height))
        w, h = min(width, round(_MOST_SIDE / scale)), min(height, round(_MOST_SIDE / scale))
        box = Box(int(random.integers(width - w + 1)), int(random.integers(height - h + 1)), w, h)
        view = View.of(box, scale)._replace(
            flipped=random.random() < 0.5, turn_rad=random.integers(4) * np.pi / 2
        )
        for peak in Look(network, picture.image, view).peaks(Channel.POINTER)[:_PEAKS_A_VIEW]:
            inside = 0 <= peak.x < width and 0 <= peak.y < height and peak.width_px >= _LEAST_WIDTH_PX
            if inside and peak.confidence >= _LEAST_CONFIDENCE and not _is_routine(picture, peak):
                yield Candidate(picture, peak)
