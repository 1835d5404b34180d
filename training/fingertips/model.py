"""The two networks and their loss."""

import copy
import warnings
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

from vision.detectors.fused.network import Channel
from vision.networks.eight_bit import TAPS


def _conv(inputs: int, outputs: int, stride: int = 1, size: int = 3) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


def _plain(inputs: int, outputs: int, stride: int = 1, size: int = 3) -> nn.Sequential:
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, stride, size // 2), nn.ReLU(inplace=True))


def _maps(inputs: int) -> nn.Conv2d:
    maps = nn.Conv2d(inputs, len(Channel), 1)
    assert maps.bias is not None
    nn.init.constant_(maps.bias[: Channel.OFFSET_X], -4.0)  # tips are rare
    return maps


def _doubled(planes: Tensor) -> Tensor:
    return functional.interpolate(planes, scale_factor=2.0)


class FinderHead(nn.Module):
    """From the trunk's coarsest block to its finest. Most weights are where cells are few."""

    def __init__(self) -> None:
        super().__init__()
        fine, middle, *at_16, coarse = TAPS.values()
        self.at_32 = _conv(coarse, 96)
        self.into_16, self.into_8, self.into_4 = (
            _conv(sum(at_16), 96, size=1),
            _conv(middle, 48, size=1),
            _conv(fine, 16, size=1),
        )
        self.at_16 = _conv(96, 96)
        self.from_16 = nn.Sequential(_conv(96, 96), _conv(96, 48, size=1))
        self.from_8 = nn.Sequential(_conv(48, 48), _conv(48, 32), _conv(32, 16, size=1))
        self.head = _conv(16, 24)
        self.maps = _maps(24)

    def forward(self, fine: Tensor, middle: Tensor, early: Tensor, late: Tensor, coarse: Tensor) -> Tensor:
        planes = self.into_16(torch.cat([early, late], 1)) + _doubled(self.at_32(coarse))
        planes = self.from_16(planes + self.at_16(planes))
        planes = self.from_8(self.into_8(middle) + _doubled(planes))
        return self.maps(self.head(self.into_4(fine) + _doubled(planes)))


class Follower(nn.Module):
    """Down to stride 16, where a cell sees a whole hand and weights are cheap, then back up to stride 4.

    Channels come in sixteens: ONNX Runtime pads other numbers, and takes longer.
    """

    def __init__(self) -> None:
        super().__init__()
        self.to_4 = nn.Sequential(_plain(3, 16, 2), _plain(16, 16, 2), _plain(16, 16))
        self.to_8 = nn.Sequential(_plain(16, 48, 2), _plain(48, 48))
        self.to_16 = _plain(48, 64, 2)
        self.at_16 = nn.Sequential(_plain(64, 64), _plain(64, 64))
        self.from_16 = nn.Sequential(_plain(64, 64), _plain(64, 48, size=1))
        self.from_8 = nn.Sequential(_plain(48, 48), _plain(48, 16, size=1))
        self.head = _plain(16, 16)
        self.maps = _maps(16)

    def forward(self, pixels: Tensor) -> Tensor:
        fine = self.to_4(pixels)
        middle = self.to_8(fine)
        coarse = self.to_16(middle)
        coarse = self.from_16(coarse + self.at_16(coarse))
        middle = self.from_8(middle + _doubled(coarse))
        return self.maps(self.head(fine + _doubled(middle)))


def load_convolutions(net: Follower, path: Path) -> None:
    """Take the weights of an exported follower, whose convolutions are in the order of its layers."""
    graph = onnx.load(path).graph
    stored = {each.name: torch.tensor(onnx.numpy_helper.to_array(each)) for each in graph.initializer}
    names = [name for node in graph.node if node.op_type == "Conv" for name in node.input[1:]]
    net.load_state_dict({key: stored[name] for key, name in zip(net.state_dict(), names, strict=True)})


def loss_terms(output: Tensor, values: Tensor, weights: Tensor) -> Tensor:
    """The pointer, any-tip, geometry and hand losses, as `(4, crops)`."""
    heat, geometry = slice(0, Channel.OFFSET_X), slice(Channel.OFFSET_X, Channel.HAND)

    def cross_entropy(channels: slice | int) -> Tensor:
        each = functional.binary_cross_entropy_with_logits(
            output[:, channels], values[:, channels], reduction="none"
        )
        return each * weights[:, channels]

    # Focal weighting: the few cells that are wrong outweigh the many that are easy.
    focus = (output[:, heat].detach().sigmoid() - values[:, heat]).abs() + 0.03
    pointer, any_tip = (cross_entropy(heat) * focus).sum(dim=(2, 3)).T
    errors = functional.smooth_l1_loss(output[:, geometry], values[:, geometry], beta=0.1, reduction="none")
    terms = [
        pointer,
        0.4 * any_tip,
        0.2 * (errors * weights[:, geometry]).sum(dim=(1, 2, 3)),
        0.006 * cross_entropy(Channel.HAND).sum(dim=(1, 2)),
    ]
    return torch.stack(terms)


def export(net: Follower | FinderHead, path: Path) -> None:
    """Write ONNX for any input size."""
    shapes = {"pixels": (3, 64)}
    if isinstance(net, FinderHead):
        shapes = {f"block{n}": (TAPS[n], side) for n, side in zip(TAPS, (16, 8, 4, 4, 2), strict=True)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        torch.onnx.export(
            copy.deepcopy(net).eval(),
            tuple(torch.zeros(1, channels, side, side) for channels, side in shapes.values()),
            str(path.with_suffix(".part")),
            input_names=list(shapes),
            output_names=["maps"],
            dynamic_axes={
                name: {0: "count", 2: f"{name}_rows", 3: f"{name}_columns"} for name in (*shapes, "maps")
            },
            opset_version=13,
            dynamo=False,
        )
    path.with_suffix(".part").replace(path)
