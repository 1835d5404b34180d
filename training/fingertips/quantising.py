"""Turns a trained network to eight-bit arithmetic, which is what ships."""

from collections.abc import Iterable
from pathlib import Path
from types import SimpleNamespace

import onnx

from training.fingertips.targets import Maps
from vision.networks.runtime import private_onnxruntime


def quantise(source: Path, target: Path, examples: Iterable[dict[str, Maps]]) -> None:
    """`examples` are inputs by name, which give the range of each layer. The last layer stays as it is."""
    private_onnxruntime()
    from onnxruntime import quantization

    remaining = iter(examples)
    quantization.quantize_static(
        source,
        target,
        SimpleNamespace(get_next=lambda: next(remaining, None)),
        quant_format=quantization.QuantFormat.QOperator,
        per_channel=True,
        reduce_range=True,  # for processors without VNNI
        activation_type=quantization.QuantType.QUInt8,
        weight_type=quantization.QuantType.QInt8,
        nodes_to_exclude=[onnx.load(source).graph.node[-1].name],
    )
