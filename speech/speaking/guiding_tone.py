"""The tone that leads to a thing: pips that quicken with nearness, and come from its side."""

import math
from dataclasses import dataclass

import numpy as np

from speech.samples import Samples
from speech.speaking.chimes import GUIDE_PIP, chime_samples

_FAR_PERIOD_S, _NEAR_PERIOD_S = 0.9, 0.12  # any quicker, and the pips would run together
_WIDEST_PAN = 0.75  # the far ear keeps a fifth of the amplitude, for those who hear on one side only


@dataclass(frozen=True)
class Guidance:
    nearness: float
    """From 0 (far) to 1 (there)."""
    side: float
    """From -1 (left) to 1 (right)."""

    @property
    def period_s(self) -> float:
        """Geometric, since a beat is heard to quicken by its ratio."""
        return float(_FAR_PERIOD_S * (_NEAR_PERIOD_S / _FAR_PERIOD_S) ** self.nearness)

    def gains(self, channels: int) -> Samples:
        """For each channel. The first two are left and right, and share a constant power."""
        if channels == 1:
            return np.ones(1, np.float32)
        angle = (1 + _WIDEST_PAN * self.side) * math.pi / 4
        return np.array([math.cos(angle), math.sin(angle), *[0] * (channels - 2)], np.float32)


class GuidingTone:
    """Makes one stream's blocks. A pip that has begun ends as it began, so that nothing clicks."""

    def __init__(self, rate_hz: float, channels: int) -> None:
        self._rate_hz, self._channels = rate_hz, channels
        self._pip = np.zeros((0, channels), np.float32)
        self._since_pip_s = math.inf

    @property
    def sounding(self) -> bool:
        return len(self._pip) > 0

    def begin_pip_if_due(self, guidance: Guidance | None) -> bool:
        if guidance is None or self._since_pip_s < guidance.period_s:
            return False
        self._pip = np.outer(chime_samples(GUIDE_PIP, self._rate_hz), guidance.gains(self._channels))
        self._since_pip_s = 0.0
        return True

    def read(self, frames: int) -> Samples:
        """The next block, `(frames, channels)`."""
        part, self._pip = self._pip[:frames], self._pip[frames:]
        self._since_pip_s += frames / self._rate_hz
        return np.pad(part, ((0, frames - len(part)), (0, 0)))
