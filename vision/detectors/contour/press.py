"""Decides from the thumb's angle, over time, whether the hand is pressing."""

# The thumb is 1 when out and 0 against the finger. Between these two, nothing changes.
_IN_BELOW, _OUT_ABOVE = 0.3, 0.5
# Three frames at 30 a second, and two at 10: the thesis's false clicks lasted a frame or two.
_CONFIRM_S = 0.06
# In finger widths a second. Nobody aims a click at this speed, and blur hides the thumb.
_FASTEST_PRESS = 14.0


class PressFilter:
    """A change must last before it counts, so flicker makes no clicks and drops no drags."""

    def __init__(self) -> None:
        self.pressed = False
        self._differs_since: float | None = None

    def reset(self) -> None:
        self.pressed, self._differs_since = False, None

    def update(self, thumb: float, speed: float, t: float) -> bool:
        """Take the thumb's angle and the hand's speed, in finger widths a second, at time `t`."""
        differs = thumb > _OUT_ABOVE if self.pressed else thumb < _IN_BELOW
        if not differs or speed > _FASTEST_PRESS:
            self._differs_since = None
        elif self._differs_since is None:
            self._differs_since = t
        elif t - self._differs_since >= _CONFIRM_S:
            self.pressed, self._differs_since = not self.pressed, None
        return self.pressed
