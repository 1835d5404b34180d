"""Fits the head's weights to the summaries of varied glimpses."""

from dataclasses import dataclass

import numpy as np
import torch

from vision.recognition.everyday import Bars, categories
from vision.recognition.head import IMAGENET_WEIGHT, Head, Scale
from vision.recognition.vectors import Vectors

_STEPS, _BATCH, _RATE, _DECAY = 300, 512, 5e-3, 0.05
_INPUT_LENGTH = 8.0
_ROW_LENGTH = (
    3.0  # every row has this length, or a name with few, alike pictures would grow too sure of itself
)
_DROPPED, _SMOOTHING = 0.3, 0.05
_BORROWED = 0.8  # of another picture's offset from its class, so that each class varies as all classes do
_SCENE_WEIGHT = 3.0  # things cut from real scenes are few, and are most like what users circle
_IMPOSSIBLE = -30.0


@dataclass(frozen=True, eq=False)
class Examples:
    """One row for each glimpse."""

    inputs: Vectors
    evidence: Vectors
    labels: Vectors
    in_scene: Vectors

    def only(self, kept: Vectors) -> "Examples":
        return Examples(self.inputs[kept], self.evidence[kept], self.labels[kept], self.in_scene[kept])


def fit_head(examples: Examples, scale: Scale, bars: Bars, seed: int) -> Head:
    torch.manual_seed(seed)
    labels, count = torch.from_numpy(examples.labels), len(categories())
    inputs, evidence = torch.from_numpy(examples.inputs) * _INPUT_LENGTH, torch.from_numpy(examples.evidence)
    sizes = torch.bincount(labels, minlength=count)
    pictured = sizes > 0
    unpictured = ~pictured & torch.tensor([bool(category.imagenet) for category in categories()])
    means = torch.zeros(count, inputs.shape[1]).index_add(0, labels, inputs) / sizes.clamp(1)[:, None]
    importance = sizes[labels] ** -0.5 * torch.where(torch.from_numpy(examples.in_scene), _SCENE_WEIGHT, 1)
    # An odd thing may be any of those that only ImageNet knows. That sets how readily they are named.
    accepted = torch.eye(count, dtype=torch.bool)
    accepted[-2] |= unpictured
    masks = (torch.rand(2048, inputs.shape[1]) > _DROPPED) / (1 - _DROPPED)
    rows = torch.nn.Linear(inputs.shape[1], count)
    shared_bias = torch.zeros((), requires_grad=True)

    def parameters() -> tuple[torch.Tensor, torch.Tensor]:
        weights = torch.nn.functional.normalize(rows.weight) * _ROW_LENGTH * pictured[:, None]
        return weights, torch.where(
            pictured, rows.bias, torch.where(unpictured, 5 * shared_bias, _IMPOSSIBLE)
        )

    groups = [{"params": [rows.weight]}, {"params": [rows.bias, shared_bias], "weight_decay": 0}]
    optimiser = torch.optim.AdamW(groups, _RATE, weight_decay=_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _RATE, total_steps=_STEPS, pct_start=0.1)
    for _ in range(_STEPS):
        batch, lenders = torch.multinomial(importance, _BATCH, True), torch.randint(len(labels), (_BATCH,))
        varied = torch.nn.functional.normalize(
            inputs[batch] + _BORROWED * (inputs[lenders] - means[labels[lenders]])
        )
        weights, bias = parameters()
        kept = varied * _INPUT_LENGTH * masks[torch.randint(len(masks), (_BATCH,))]
        logs = (kept @ weights.T + bias + IMAGENET_WEIGHT * evidence[batch]).log_softmax(1)
        right = logs.masked_fill(~accepted[labels[batch]], -torch.inf).logsumexp(1)
        optimiser.zero_grad()
        (-(1 - _SMOOTHING) * right.mean() - _SMOOTHING * logs[:, pictured].mean()).backward()
        optimiser.step()
        schedule.step()
    weights, bias = (part.detach().numpy() for part in parameters())
    return Head(scale, (weights * _INPUT_LENGTH).astype(np.float16).astype(np.float32), bias, bars)
