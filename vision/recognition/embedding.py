"""What a general-purpose network makes of a picture."""

from functools import cache

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Image
from vision.networks.runtime import open_session
from vision.recognition.glimpses import SIDE_PX
from vision.recognition.pictures import NEUTRAL_GREY
from vision.recognition.vectors import Vectors

PLANES = 1280
_BLOCKS = {
    4: 40,
    10: 112,
    14: 192,
    15: 320,
}  # with their planes; they keep textures that the last layer drops
SUMMARY_LENGTH = PLANES + 2 * sum(_BLOCKS.values())
_PLANE_SIGMA, _BLOCK_SIGMA = 0.22, 0.3  # of the square's side: a circled thing is in the middle
_OUTSIDE_WEIGHT = 0.1  # of a cell outside the loop, which still sees part of the thing


def _cell_weights(opacity: Image, cells: int, sigma: float) -> NDArray[np.float32]:
    bell = cv2.getGaussianKernel(cells, sigma * cells)
    cover = cv2.resize(opacity, (cells, cells), interpolation=cv2.INTER_AREA) / 255
    weights = bell * bell.T * (cover + _OUTSIDE_WEIGHT)
    return (weights / weights.sum()).astype(np.float32)


class Embedder:
    """EfficientNet-Lite0, trained on ImageNet. Its pictures are BGR squares of 224 pixels."""

    def __init__(self) -> None:
        from vision.networks.efficientnet import convert_efficientnet  # onnx is slow to import

        trunk, self._class_weights, self._class_bias = convert_efficientnet(SIDE_PX, blocks=tuple(_BLOCKS))
        self._session = open_session(trunk)

    def activations(self, pixels: Image) -> NDArray[np.float32]:
        """The last layer, `(1280, 7, 7)`."""
        return self._outputs(pixels)[0]

    def summary(self, pixels: Image, opacity: Image) -> Vectors:
        """The mean of each of the last planes, then the mean and spread of each of the earlier blocks'."""
        planes, *blocks = self._outputs(pixels)
        parts = [np.tensordot(planes, _cell_weights(opacity, planes.shape[-1], _PLANE_SIGMA))]
        for block in blocks:
            weights = _cell_weights(opacity, block.shape[-1], _BLOCK_SIGMA)
            mean = np.tensordot(block, weights)
            parts += [mean, np.sqrt(np.maximum(np.tensordot(block**2, weights) - mean**2, 0))]
        return np.concatenate(parts)

    def logits(self, pooled: Vectors) -> Vectors:
        """ImageNet's classes, from the means of the last planes."""
        return pooled @ self._class_weights.T + self._class_bias

    def _outputs(self, pixels: Image) -> list[NDArray[np.float32]]:
        planes = (pixels[..., ::-1].transpose(2, 0, 1).astype(np.float32) - NEUTRAL_GREY) / 128
        return [output[0] for output in self._session.run(None, {"image": planes[None]})]


@cache
def shared_embedder() -> Embedder:
    """One network for the whole process, loaded on first use. It may run on several threads at once."""
    return Embedder()
