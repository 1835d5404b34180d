import numpy as np
import pytest

# Every 125th logit that efficientnet_lite_pytorch 0.1.0 gives for the input below, under PyTorch 2.13.
REFERENCE_LOGITS = [-1.4372, 1.1012, -0.4548, -0.8688, -1.3742, -0.362, 1.5963, -0.4595]


def test_the_converted_network_agrees_with_pytorch(embedder):
    pixels = (np.arange(224 * 224 * 3).reshape(224, 224, 3) * 7 % 251).astype(np.uint8)
    logits = embedder.logits(embedder.activations(pixels).mean(axis=(1, 2)))
    assert logits[::125] == pytest.approx(REFERENCE_LOGITS, abs=2e-3)
