"""Decides from the thumb's angle, over time, whether the hand is pressing."""

# The thumb is 1 when out and 0 against the finger. Between these two, nothing changes.
_IN_BELOW, _OUT_ABOVE = 0.3, 0.42
# Three frames at 30 a second, and two at 10: the thesis's false clicks lasted a frame or two.
_CONFIRM_S = 0.06
# In finger widths a second. Nobody aims a click at this speed, and blur hides the thumb.
_FASTEST = 24.0


class PressFilter:
    """A change must last before it counts, so flicker makes no clicks and drops no drags."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """The next hand starts in whichever pose it shows."""
        self.pressed = self._started = False
        self._differs_since: float | None = None

    def update(self, thumb: float, speed: float, t: float) -> bool:
        """Take the thumb's angle and the hand's speed, in finger widths a second, at time `t`."""
        if not self._started:
            self.pressed, self._started = thumb < _IN_BELOW, True
        differs = thumb > _OUT_ABOVE if self.pressed else thumb < _IN_BELOW
        if not differs:
            self._differs_since = None
        elif self._differs_since is None or speed > _FASTEST:
            self._differs_since = t
        elif t - self._differs_since >= _CONFIRM_S:
            self.pressed, self._differs_since = not self.pressed, None
        return self.pressed
