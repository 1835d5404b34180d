"""Decides from the thumb's angle, over time, whether the hand is pressing."""

import math

# The thumb is 1 when out and 0 against the finger. Between these two, nothing changes.
_IN_BELOW, _OUT_ABOVE = 0.33, 0.43
# Three frames at 30 a second, and two at 10: the thesis's false clicks lasted a frame or two.
_CONFIRM_S = 0.06
# A new hand has no past worth trusting, so for this long it is taken as it looks.
_SETTLING_S = 0.12
# In finger widths a second. Nobody aims a click at this speed, and blur hides the thumb.
_FASTEST = 24.0


class PressFilter:
    """A change must last before it counts, so flicker makes no clicks and drops no drags."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.pressed = False
        self._first_seen_at = math.inf
        self._differs_since: float | None = None

    def update(self, thumb: float, speed: float, t: float, in_view: bool = True) -> bool:
        """Take the thumb's angle and the hand's speed, in finger widths a second, at time `t`.

        `in_view` says whether an outstretched thumb would be in the picture. If not, nothing changes.
        """
        if in_view:
            self._first_seen_at = min(self._first_seen_at, t)
        if t - self._first_seen_at < _SETTLING_S:
            self.pressed = thumb < _IN_BELOW
        differs = thumb > _OUT_ABOVE if self.pressed else thumb < _IN_BELOW
        if not (differs and in_view):
            self._differs_since = None
        elif self._differs_since is None or speed > _FASTEST:
            self._differs_since = t
        elif t - self._differs_since >= _CONFIRM_S:
            self.pressed, self._differs_since = not self.pressed, None
        return self.pressed
