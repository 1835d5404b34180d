"""The optimisation loop."""

import sys
import time
from pathlib import Path

import numpy as np
import torch

from training.crops import CropMaker
from training.model import FingertipNet, export, loss_terms
from training.muon import Muon
from training.targets import targets
from vision.detectors.fused.network import HeatMapNetwork, standardised

# Side and count of a batch's crops, in turn: the tracking window twice, then a view with more context.
_BATCHES = ((64, 32), (64, 32), (96, 16))
_REPORT_STEPS = 1000
_WARM_UP_STEPS = 200
_DECAY_SHARE = 0.9
_WEIGHT_DECAY = 0.03


def fit(net: FingertipNet, maker: CropMaker, steps: int, rate: float, path: Path) -> None:
    """Train for `steps` batches and write ONNX. The learning rate rises to `rate`, and falls to nothing."""
    net.train()
    kernels = [weight for weight in net.parameters() if weight.ndim == 4 and weight is not net.maps.weight]
    others = [weight for weight in net.parameters() if all(weight is not kernel for kernel in kernels)]
    optimisers = (
        Muon(kernels, rate, _WEIGHT_DECAY),
        torch.optim.AdamW(others, rate, betas=(0.9, 0.98), weight_decay=0, fused=True),
    )
    started, recent = time.monotonic(), torch.zeros(4)
    for step in range(1, steps + 1):
        side, count = _BATCHES[step % len(_BATCHES)]
        crops = [maker.crop(side) for _ in range(count)]
        pixels = torch.from_numpy(np.stack([standardised(crop.image) for crop in crops]))
        values, weights = (
            torch.from_numpy(np.stack(maps)) for maps in zip(*map(targets, crops), strict=True)
        )
        terms = loss_terms(net(pixels.contiguous(memory_format=torch.channels_last)), values, weights)
        net.zero_grad()
        terms.sum().backward()
        torch.nn.utils.clip_grad_norm_(net.parameters(), 10, foreach=True)
        share = min(step / _WARM_UP_STEPS, 1, (1 - (step - 1) / steps) / _DECAY_SHARE)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * share
            optimiser.step()
        recent += terms.detach() / _REPORT_STEPS
        if step % _REPORT_STEPS == 0:
            minutes = (time.monotonic() - started) / 60
            print(
                f"step {step} of {steps}, {minutes:.1f} min, losses {recent.numpy().round(3)}",
                file=sys.stderr,
            )
            recent.zero_()
            export(net, path)
            maker.mine(HeatMapNetwork(path))
    export(net, path)
