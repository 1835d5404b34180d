"""Trains the finder's head, on the very eight-bit features that it gets in use."""

from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

from training.fingertips.crops import CropMaker
from training.fingertips.fit import Lesson, Schedule, fit
from training.fingertips.framing import Framing
from training.fingertips.model import FinderHead, export
from training.fingertips.quantising import quantise
from training.fingertips.targets import batch
from vision.detectors.fused.network import load_finder
from vision.networks.eight_bit import TAPS, trunk_model
from vision.networks.runtime import private_onnxruntime

_QUICK_LOOK = Lesson(Framing(96, (6.5, 12), facing=True), 32)
_FULL_LOOK = Lesson(Framing(128, (7, 15), facing=True), 24)
_SEARCH = Lesson(Framing(128, (3.5, 20), facing=False), 24)
# The trunk sees further than 128 px, so some crops must be nearly as large as a search.
_WIDE_SEARCH = Lesson(Framing(192, (3.5, 22), facing=False), 12)
_LESSONS = (
    _QUICK_LOOK,
    _SEARCH,
    _FULL_LOOK,
    _QUICK_LOOK,
    _FULL_LOOK,
    _SEARCH,
    _QUICK_LOOK,
    _FULL_LOOK,
    _WIDE_SEARCH,
)
_MINED_VIEWS = 1600
_RANGING_ROUNDS = 25  # of examples from which the eight-bit head takes its ranges


def train_finder(maker: CropMaker, random: np.random.Generator, schedule: Schedule, path: Path) -> None:
    """Goes on from the weights beside `path`, if there are any."""
    net = FinderHead().to(memory_format=torch.channels_last)
    runtime = private_onnxruntime()
    options = runtime.SessionOptions()
    options.intra_op_num_threads = 1
    trunk = runtime.InferenceSession(trunk_model().SerializeToString(), options)

    def examples(framing: Framing, count: int) -> list[NDArray[np.float32]]:
        pixels, *wanted = batch([maker.crop(framing) for _ in range(count)])
        features = [trunk.run(None, {"pixels": each[None]}) for each in pixels]
        return [*map(np.concatenate, zip(*features, strict=True)), *wanted]

    if path.with_suffix(".pt").exists():
        net.load_state_dict(torch.load(path.with_suffix(".pt")))
        export(net, path)
        maker.mine(load_finder(path), 2 * _MINED_VIEWS if schedule.steps else 0)
    fit(net, _LESSONS, examples, lambda: maker.mine(load_finder(path), _MINED_VIEWS), random, schedule, path)
    ranging = (examples(lesson.framing, 1) for lesson in _LESSONS * _RANGING_ROUNDS)
    quantise(path, path, (dict(zip((f"block{n}" for n in TAPS), each, strict=False)) for each in ranging))
