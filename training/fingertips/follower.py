"""Trains the follower, with the finder as its teacher."""

from pathlib import Path

import numpy as np
import torch

from training.fingertips.crops import CropMaker
from training.fingertips.fit import Lesson, Schedule, fit
from training.fingertips.framing import Framing
from training.fingertips.model import Follower, load_convolutions
from training.fingertips.targets import Maps, targets
from vision.detectors.fused.network import STRIDE, Channel, HeatMapNetwork, load_follower, standardised

_WINDOW = Lesson(Framing(64, (6.3, 11), facing=True), 64)
_WIDE_WINDOW = Lesson(Framing(96, (6.3, 11), facing=True), 32)
_LESSONS = (_WINDOW, _WINDOW, _WINDOW, _WIDE_WINDOW)
_TEACHERS_SIDE = 96  # it sees the whole hand, of which the follower gets a part
_WINDOWS_A_CROP = 2
_TEACHERS_SHARE = 0.3  # of a heat map that is labelled; it softens labels that are wrong or cannot be seen
_TEACHERS_TIP = 0.4  # the heat above which its geometry stands in for missing labels
_MINED_VIEWS = 500


def _taught(values: Maps, weights: Maps, opinion: Maps) -> tuple[Maps, Maps]:
    """The labels, with the teacher's maps mixed in, and filling their gaps."""
    heat, geometry = slice(0, Channel.OFFSET_X), slice(Channel.OFFSET_X, Channel.HAND)
    for channels in (heat, Channel.HAND):
        opinion[channels] = (1 + np.tanh(opinion[channels] / 2)) / 2
    # The focal loss has drawn the teacher's heat toward one half. Squaring the odds undoes that.
    opinion[heat] = opinion[heat] ** 2 / (opinion[heat] ** 2 + (1 - opinion[heat]) ** 2)
    values[heat] += _TEACHERS_SHARE * (opinion[heat] - values[heat])
    filled = np.full_like(weights, 0.5)
    filled[geometry] *= opinion[heat].max(axis=0) > _TEACHERS_TIP
    return np.where(weights > 0, values, opinion), np.where(weights > 0, weights, filled)


def train_follower(
    maker: CropMaker,
    teacher: HeatMapNetwork,
    start: Path,
    random: np.random.Generator,
    schedule: Schedule,
    path: Path,
) -> None:
    """Goes on from the follower in the ONNX file `start`."""
    net = Follower()
    load_convolutions(net, start)

    def examples(framing: Framing, count: int) -> list[Maps]:
        cells, spare = framing.side // STRIDE, (_TEACHERS_SIDE - framing.side) // STRIDE
        rows: list[list[Maps]] = []
        while len(rows) < count:
            crop = maker.crop(framing._replace(side=_TEACHERS_SIDE))
            maps = _taught(*targets(crop), teacher(crop.image))
            for _ in range(_WINDOWS_A_CROP if spare else 1):
                top, left = random.integers(spare // 4, spare - spare // 4 + 1, 2)
                window = crop.image[STRIDE * top :, STRIDE * left :][: framing.side, : framing.side].copy()
                rows.append(
                    [standardised(window), *(each[:, top:, left:][:, :cells, :cells] for each in maps)]
                )
        return [np.stack(column) for column in zip(*rows, strict=True)]

    maker.mine(load_follower(start), 2 * _MINED_VIEWS)
    net = net.to(memory_format=torch.channels_last)
    fit(
        net, _LESSONS, examples, lambda: maker.mine(load_follower(path), _MINED_VIEWS), random, schedule, path
    )
