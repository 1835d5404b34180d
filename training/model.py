"""The network and its loss."""

import copy
import warnings
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from vision.detectors.fused.network import Channel


def _conv(inputs: int, outputs: int, stride: int = 1, size: int = 3) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


class FingertipNet(nn.Module):
    """Down to stride 16, where a cell sees a whole hand and weights are cheap, then back up to stride 4."""

    def __init__(self) -> None:
        super().__init__()
        self.to_4 = nn.Sequential(_conv(3, 16, 2), _conv(16, 24, 2), _conv(24, 24))
        self.to_8 = nn.Sequential(_conv(24, 48, 2), _conv(48, 48))
        self.to_16 = _conv(48, 64, 2)
        self.at_16 = nn.Sequential(_conv(64, 64), _conv(64, 64))
        self.from_16 = nn.Sequential(_conv(64, 64), _conv(64, 48, size=1))
        self.from_8 = nn.Sequential(_conv(48, 48), _conv(48, 24, size=1))
        self.head = _conv(24, 24)
        self.maps = nn.Conv2d(24, len(Channel), 1)
        assert self.maps.bias is not None
        nn.init.constant_(self.maps.bias[: Channel.OFFSET_X], -4.0)  # tips are rare

    def forward(self, pixels: Tensor) -> Tensor:
        fine = self.to_4(pixels)
        middle = self.to_8(fine)
        coarse = self.to_16(middle)
        coarse = self.from_16(coarse + self.at_16(coarse))
        middle = self.from_8(middle + functional.interpolate(coarse, scale_factor=2.0))
        return self.maps(self.head(fine + functional.interpolate(middle, scale_factor=2.0)))


def loss_terms(output: Tensor, values: Tensor, weights: Tensor) -> Tensor:
    """The pointer, any-tip, geometry and hand losses, each for one crop on average."""
    heat, geometry = slice(0, Channel.OFFSET_X), slice(Channel.OFFSET_X, Channel.HAND)

    def cross_entropy(channels: slice | int) -> Tensor:
        each = functional.binary_cross_entropy_with_logits(
            output[:, channels], values[:, channels], reduction="none"
        )
        return each * weights[:, channels]

    # Focal weighting: the few cells that are wrong outweigh the many that are easy.
    focus = (output[:, heat].detach().sigmoid() - values[:, heat]).abs() + 0.03
    pointer, any_tip = (cross_entropy(heat) * focus).sum(dim=(0, 2, 3))
    errors = functional.smooth_l1_loss(output[:, geometry], values[:, geometry], beta=0.1, reduction="none")
    terms = [
        pointer,
        0.4 * any_tip,
        0.2 * (errors * weights[:, geometry]).sum(),
        0.015 * cross_entropy(Channel.HAND).sum(),
    ]
    return torch.stack(terms) / len(output)


def export(net: FingertipNet, path: Path) -> None:
    """Write ONNX for any input size."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        torch.onnx.export(
            copy.deepcopy(net).eval(),
            (torch.zeros(1, 3, 64, 64),),
            str(path),
            input_names=["pixels"],
            output_names=["maps"],
            dynamic_axes={"pixels": {2: "height", 3: "width"}, "maps": {2: "rows", 3: "columns"}},
            opset_version=13,
            dynamo=False,
        )
