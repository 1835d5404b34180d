"""A colour model that starts from a profile and adapts to the finger and what lies beside it."""

import math

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from vision.frame import Image
from vision.skin.profile import SkinProfile

_CHROMA_BINS, _LIGHT_BINS = 24, 16
_CHROMA_BINS_A_LOG = 14.0
_LOGS = np.log(np.arange(256) + 8.0)  # the offset keeps the noise of shadows from scattering over bins
_LIGHT_BINS_A_LOG = (_LIGHT_BINS - 1e-6) / (_LOGS[255] - _LOGS[0])
_MEMORY_S = 0.3  # short, so that a change of light is followed within a few frames
_PROFILE_PIXELS = 2.0  # how many seen pixels the profile's opinion of a colour is worth
FINGER, BESIDE = 1, 2
"""The roles of pixels that the model learns from; 0 is neither."""


@compiled
def _bin(blue: int, green: int, red: int) -> int:
    warmth = int((_LOGS[red] - _LOGS[green]) * _CHROMA_BINS_A_LOG + _CHROMA_BINS / 2 - 2.5)
    coolness = int((_LOGS[blue] - _LOGS[green]) * _CHROMA_BINS_A_LOG + _CHROMA_BINS / 2 + 2.5)
    light = int((_LOGS[green] - _LOGS[0]) * _LIGHT_BINS_A_LOG)
    warmth, coolness = min(max(warmth, 0), _CHROMA_BINS - 1), min(max(coolness, 0), _CHROMA_BINS - 1)
    return (warmth * _CHROMA_BINS + coolness) * _LIGHT_BINS + light


@compiled
def _posterior(counts: NDArray[np.float32], pixels: Image, prior: Image) -> NDArray[np.float32]:
    skin = np.empty(prior.shape, np.float32)
    for row in range(prior.shape[0]):
        for column in range(prior.shape[1]):
            index = _bin(pixels[row, column, 0], pixels[row, column, 1], pixels[row, column, 2])
            finger = counts[0, index] + _PROFILE_PIXELS * prior[row, column] / 255
            skin[row, column] = finger / (counts[0, index] + counts[1, index] + _PROFILE_PIXELS)
    return skin


@compiled
def _count(counts: NDArray[np.float32], pixels: Image, roles: Image, kept: float) -> None:
    counts *= np.float32(kept)
    counts += np.float32(1e-9)  # denormal numbers are slow
    for row in range(roles.shape[0]):
        for column in range(roles.shape[1]):
            index = _bin(pixels[row, column, 0], pixels[row, column, 1], pixels[row, column, 2])
            counts[0, index] += roles[row, column] == FINGER
            counts[1, index] += roles[row, column] == BESIDE


class AdaptiveColour:
    """P(skin | colour) = (f + k·p) / (f + b + k).

    f and b count the colour's recent pixels on and beside the finger, p is the profile's
    probability, and k its weight.
    """

    def __init__(self, profile: SkinProfile) -> None:
        self._profile = profile
        self._counts = np.zeros((2, _CHROMA_BINS**2 * _LIGHT_BINS), np.float32)
        self._learnt_at = -math.inf

    @property
    def adapted(self) -> bool:
        return self._learnt_at > -math.inf

    def probability(self, pixels: Image) -> NDArray[np.float32]:
        return _posterior(self._counts, pixels, self._profile.probability(pixels))

    def learn(self, pixels: Image, roles: Image, t: float) -> None:
        _count(self._counts, pixels, roles, math.exp(min(self._learnt_at - t, 0) / _MEMORY_S))
        self._learnt_at = t

    def forget(self) -> None:
        if self.adapted:
            self._counts[:] = 0
            self._learnt_at = -math.inf
