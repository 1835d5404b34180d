"""Fits a `Perceptron` by AdamW. An example may allow several classes, and then any of them is right."""

import numpy as np

from vision.networks.perceptron import Floats, Perceptron, softmax

_BATCH = 128
_PEAK_RATE = 0.01
_MOMENTUM, _SQUARES_MOMENTUM = 0.9, 0.99


def fit_perceptron(
    rows: Floats, allowed: Floats, *, hidden: int, members: int, steps: int, decay: float, seed: int = 0
) -> Perceptron:
    """Minimise −ln Σ allowed·p. `allowed` is `(n, classes)`: 1 for a right class, less for a fair one."""
    random = np.random.default_rng(seed)
    mean, spread = rows.mean(axis=0), rows.std(axis=0) + np.float32(1e-3)
    inputs = (rows - mean) / spread
    shapes = (rows.shape[1], hidden), (1, hidden), (hidden, allowed.shape[1]), (1, allowed.shape[1])
    weights = [random.normal(0, 0.1, (members, *shape)).astype(np.float32) for shape in shapes]
    moments = [np.zeros((2, *part.shape), np.float32) for part in weights]
    for step in range(steps):
        batch = random.integers(len(rows), size=(members, _BATCH))
        rate = _PEAK_RATE * min((step + 1) / 100, 1 - step / steps)
        gradients = _gradients(weights, inputs[batch], allowed[batch])
        for part, gradient, (first, second) in zip(weights, gradients, moments, strict=True):
            first += (1 - _MOMENTUM) * (gradient - first)
            second += (1 - _SQUARES_MOMENTUM) * (gradient**2 + 1e-16 - second)
            part -= rate * (first / np.sqrt(second) + decay * part)
    return Perceptron(mean, spread, *weights)


def _gradients(weights: list[Floats], inputs: Floats, allowed: Floats) -> list[Floats]:
    hidden_weights, hidden_bias, output_weights, output_bias = weights
    hidden = np.maximum(inputs @ hidden_weights + hidden_bias, 0)
    found = softmax(hidden @ output_weights + output_bias) + np.float32(1e-12)
    wanted = found * allowed
    at_output = (found - wanted / wanted.sum(axis=2, keepdims=True)) / _BATCH
    at_hidden = at_output @ output_weights.mT * (hidden > 0)
    return [
        inputs.mT @ at_hidden,
        at_hidden.sum(axis=1, keepdims=True),
        hidden.mT @ at_output,
        at_output.sum(axis=1, keepdims=True),
    ]
