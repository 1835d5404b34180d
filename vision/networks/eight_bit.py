"""EfficientNet-Lite0 in eight-bit arithmetic, which is twice as fast. Its batch norms give the ranges."""

import math
from typing import NamedTuple

import numpy as np
from onnx import ModelProto

from vision.networks.efficientnet import Graph
from vision.networks.lite0 import Block, Convolution, read_lite0

TAPS = {2: 24, 4: 40, 7: 80, 10: 112, 14: 192}
"""The blocks that a head can read, at strides 4, 8, 16, 16 and 32, and their channels."""
_INPUT_GAIN = 0.5  # standardised pixels have twice the spread that the trunk was trained on
_INPUT_REACH = 4.0
# Processors without VNNI add pairs of products in 16 bits, which weights of seven bits cannot overflow.
_DENSE_LEVELS, _DEPTHWISE_LEVELS = 63, 127


class _Coding(NamedTuple):
    """A byte stands for `(byte - zero) * scale`."""

    scale: float
    zero: int

    @classmethod
    def reaching(cls, reach: float) -> "_Coding":
        return cls(reach / 127, 128)

    def constants(self, graph: Graph) -> tuple[str, str]:
        return graph.constant(self.scale), graph.constant(self.zero, np.uint8)


_CLIPPED = _Coding(6 / 255, 0)  # the ends of the byte do the clipping


def _convolved(graph: Graph, x: str, coding: _Coding, layer: Convolution, result: _Coding) -> str:
    levels = _DEPTHWISE_LEVELS if layer.depthwise else _DENSE_LEVELS
    steps = np.maximum(np.abs(layer.kernel).max(axis=(1, 2, 3)) / levels, 1e-6)
    return graph.node(
        "QLinearConv",
        x,
        *coding.constants(graph),
        graph.constant(np.rint(layer.kernel / steps[:, None, None, None]), np.int8),
        graph.constant(steps),
        graph.constant(0, np.int8),
        *result.constants(graph),
        graph.constant(np.rint(layer.bias / (steps * coding.scale)), np.int32),
        **layer.attributes,
    )


def _block(graph: Graph, x: str, coding: _Coding, block: Block) -> tuple[str, _Coding]:
    y, inner = x, coding
    for layer in block.clipped:
        y, inner = _convolved(graph, y, inner, layer, _CLIPPED), _CLIPPED
    projected = _Coding.reaching(block.projection.reach)
    y = _convolved(graph, y, inner, block.projection, projected)
    if not block.adds_input:
        return y, projected
    total = _Coding(math.hypot(coding.scale, projected.scale), coding.zero)
    inputs = x, *coding.constants(graph), y, *projected.constants(graph), *total.constants(graph)
    return graph.node("QLinearAdd", *inputs, domain="com.microsoft"), total


def trunk_model() -> ModelProto:
    """Maps `pixels`, standardised BGR with sides in multiples of 32, to `block2` and the other `TAPS`."""
    layers, graph = read_lite0(), Graph()
    coding = _Coding.reaching(_INPUT_REACH)
    x = graph.node("QuantizeLinear", "pixels", *coding.constants(graph))
    stem = layers.stem._replace(kernel=layers.stem.kernel[:, ::-1] * np.float32(_INPUT_GAIN))
    x, coding = _convolved(graph, x, coding, stem, _CLIPPED), _CLIPPED
    outputs = []
    for index, block in enumerate(layers.blocks[: max(TAPS) + 1]):
        x, coding = _block(graph, x, coding, block)
        if index in TAPS:
            outputs.append(
                graph.node("DequantizeLinear", x, *coding.constants(graph), output=f"block{index}")
            )
    return graph.model("pixels", ["count", 3, "height", "width"], outputs)


def with_trunk(head: bytes) -> bytes:
    """One network from the trunk and a head whose inputs are named as the trunk's outputs."""
    model, top = trunk_model(), ModelProto.FromString(head).graph
    model.graph.node.extend(top.node)
    model.graph.initializer.extend(top.initializer)
    del model.graph.output[:]
    model.graph.output.extend(top.output)
    return model.SerializeToString()
