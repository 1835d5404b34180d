"""The Muon optimiser (Jordan and others, 2024), for convolutions.

PyTorch's own takes only matrices.
"""

from collections.abc import Iterable

import torch
from torch import Tensor

_MOMENTUM = 0.95
_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)
_ADAM_STEP_RMS = 0.2  # steps are scaled to AdamW's, so that one learning rate serves both


def _orthogonalised(matrix: Tensor) -> Tensor:
    a, b, c = _NEWTON_SCHULZ
    matrix = (matrix / (matrix.norm() + 1e-7)).bfloat16()
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix


class Muon(torch.optim.Optimizer):
    """Nesterov momentum, with each kernel's step made equally large in all of its directions."""

    def __init__(self, kernels: Iterable[Tensor], rate: float, decay: float) -> None:
        super().__init__(kernels, {"lr": rate, "decay": decay})

    @torch.no_grad()
    def step(self) -> None:
        for group in self.param_groups:
            for kernel in group["params"]:
                gradient = kernel.grad.flatten(1)
                momentum = self.state[kernel].setdefault("momentum", torch.zeros_like(gradient))
                momentum.lerp_(gradient, 1 - _MOMENTUM)
                step = _orthogonalised(gradient.lerp(momentum, _MOMENTUM)).view(kernel.shape)
                kernel.mul_(1 - group["lr"] * group["decay"])
                kernel.add_(step, alpha=-group["lr"] * _ADAM_STEP_RMS * max(gradient.shape) ** 0.5)
