"""Finds what the network takes for a finger, so that training can show it those places upright and centred.

The detector checks each candidate in that pose. A network that had seen only true fingers so would pass all.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from training.picture import DIRECTION_X, POINTER, Picture, X, Y
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import FINGER_PX, Channel, HeatMapNetwork
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.view import View

_VIEW_SIZE = (128, 112)
_LEAST_CONFIDENCE = 0.22
_PEAKS_A_VIEW = 2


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
        scale = FINGER_PX / picture.finger_px * float(np.exp(np.clip(random.normal(-0.1, 0.45), -1, 0.6)))
        x, y = random.uniform(0.3, 0.7, 2) * (width, height)
        view = View((x, y), _VIEW_SIZE, scale, False, random.choice([0, random.uniform(-np.pi, np.pi)]))
        for peak in Look(network, picture.image, view).peaks(Channel.POINTER)[:_PEAKS_A_VIEW]:
            inside = 0 <= peak.x < width and 0 <= peak.y < height
            if inside and peak.confidence >= _LEAST_CONFIDENCE and not _is_routine(picture, peak):
                yield Candidate(picture, peak)
