"""The optimisation loop, which serves both networks."""

import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from training.fingertips.framing import Framing
from training.fingertips.model import FinderHead, Follower, export, loss_terms
from training.fingertips.muon import Muon
from training.fingertips.replay import Replay

_REPORT_STEPS = 400
_WARM_UP_STEPS = 60
_DECAY_SHARE = 0.8
_WEIGHT_DECAY = 0.03
_FRESH_SHARE = 0.375  # of a batch's worth of examples is made anew for each batch
_REPLAYED_BATCHES = 160


class Lesson(NamedTuple):
    """One kind of batch."""

    framing: Framing
    crops: int


class Schedule(NamedTuple):
    steps: int
    rate: float
    """The highest learning rate."""
    minutes: float
    """Where the steps would take longer than this, the rate falls by the clock and fewer are made."""
    settling: bool
    """Batch norms are frozen. Each lesson has its own statistics, and in use there is only their mean."""


Examples = Callable[[Framing, int], list[NDArray[np.float32]]]
"""Makes so many examples: the network's inputs, then the wanted maps, then their weights."""


def fit(
    net: Follower | FinderHead,
    lessons: Sequence[Lesson],
    examples: Examples,
    mine: Callable[[], int],
    random: np.random.Generator,
    schedule: Schedule,
    path: Path,
) -> None:
    """Train on the lessons in turn, and keep writing ONNX to `path`. The rate rises, and falls to nothing."""
    steps, rate, minutes, settling = schedule
    net.train(not settling)
    kernels = [weight for weight in net.parameters() if weight.ndim == 4 and weight is not net.maps.weight]
    others = [weight for weight in net.parameters() if all(weight is not kernel for kernel in kernels)]
    optimisers = (
        Muon(kernels, rate, _WEIGHT_DECAY),
        torch.optim.AdamW(others, rate, betas=(0.9, 0.98), weight_decay=0, fused=True),
    )
    replays = {lesson: Replay(random, _REPLAYED_BATCHES * lesson.crops) for lesson in lessons}
    started, recent = time.monotonic(), torch.zeros(4)
    for step in range(1, steps + 1):
        lesson = lessons[step % len(lessons)]
        replay = replays[lesson]
        replay.add(
            examples(lesson.framing, round(lesson.crops * (_FRESH_SHARE if step > _WARM_UP_STEPS else 1)))
        )
        places, (*inputs, values, weights) = replay.draw(lesson.crops)
        with torch.autocast("cpu", torch.bfloat16):
            output = net(*inputs)
        terms = loss_terms(
            *(
                each.to(torch.float32, memory_format=torch.contiguous_format)
                for each in (output, values, weights)
            )
        )
        replay.report(places, terms[0].detach())
        net.zero_grad()
        terms.mean(dim=1).sum().backward()
        torch.nn.utils.clip_grad_norm_(net.parameters(), 10, foreach=True)
        left = max(1 - max(step / steps, (time.monotonic() - started) / 60 / minutes), 0)
        share = min(step / _WARM_UP_STEPS, 1, left / _DECAY_SHARE)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * share
            optimiser.step()
        recent += terms.detach().mean(dim=1) / _REPORT_STEPS
        if step % _REPORT_STEPS == 0 or not left:
            export(net, path)
            torch.save(net.state_dict(), path.with_suffix(".pt"))
            progress = f"step {step} of {steps}, {time.process_time() / 60:.1f} min"
            print(
                f"{progress}, losses {recent.numpy().round(3)}, {mine() if left else 0} mined",
                file=sys.stderr,
            )
            recent.zero_()
        if not left:
            return
