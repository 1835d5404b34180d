"""Turns the published weights of EfficientNet-Lite0 into an ONNX graph."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from onnx import ModelProto, TensorProto, helper, numpy_helper

from vision.networks.lite0 import Block, Convolution, Floats, read_lite0

_OPSET, _IR_VERSION = 13, 8  # old enough for every ONNX Runtime that has wheels for our Pythons


class Graph:
    """Collects nodes. Each method returns the name of the tensor that it makes."""

    def __init__(self) -> None:
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def constant(self, value: Any, kind: type = np.float32) -> str:
        name = f"constant{len(self._constants)}"
        self._constants.append(numpy_helper.from_array(np.asarray(value, kind), name))
        return name

    def node(self, kind: str, *inputs: str, output: str = "", **attributes: Any) -> str:
        name = output or f"tensor{len(self._nodes)}"
        self._nodes.append(helper.make_node(kind, inputs, [name], **attributes))
        return name

    def model(self, source: str, shape: list[int | str], outputs: Sequence[str]) -> ModelProto:
        inputs = [helper.make_tensor_value_info(source, TensorProto.FLOAT, shape)]
        results = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs]
        domains = sorted({node.domain for node in self._nodes})
        return helper.make_model(
            helper.make_graph(self._nodes, "efficientnet-lite0", inputs, results, self._constants),
            opset_imports=[helper.make_opsetid(domain, 1 if domain else _OPSET) for domain in domains],
            ir_version=_IR_VERSION,
        )


def _convolved(graph: Graph, x: str, layer: Convolution) -> str:
    return graph.node("Conv", x, graph.constant(layer.kernel), graph.constant(layer.bias), **layer.attributes)


def _clipped(graph: Graph, x: str, layer: Convolution) -> str:
    return graph.node("Clip", _convolved(graph, x, layer), graph.constant(0), graph.constant(6))


def _block(graph: Graph, x: str, block: Block) -> str:
    y = x
    for layer in block.clipped:
        y = _clipped(graph, y, layer)
    y = _convolved(graph, y, block.projection)
    return graph.node("Add", x, y) if block.adds_input else y


def convert_efficientnet(side_px: int, blocks: Sequence[int] = ()) -> tuple[bytes, Floats, Floats]:
    """Return the trunk as ONNX, and the weights `(1000, 1280)` and bias `(1000,)` of the classifier.

    The trunk maps `image`, RGB of shape `(1, 3, side, side)` scaled as `(x − 127) / 128`, to 1280 planes
    of a 32nd of that side, and then to the planes of each of `blocks`, which count from 0 to 15.
    """
    layers, graph = read_lite0(), Graph()
    planes = [_clipped(graph, "image", layers.stem)]
    for block in layers.blocks:
        planes.append(_block(graph, planes[-1], block))
    outputs = [_clipped(graph, planes[-1], layers.top), *(planes[index + 1] for index in blocks)]
    model = graph.model("image", [1, 3, side_px, side_px], outputs)
    return model.SerializeToString(), layers.class_weights, layers.class_bias
