"""How long the follower may go on without the finder, which costs six times as much."""

import math

# The follower is seldom wrong above this confidence. What it falls short by adds up, to at most the limit.
_BEYOND_DOUBT, _MOST_DOUBT = 0.8, 0.7
_LONGEST_S = 2.0


class Trust:
    def __init__(self) -> None:
        self.withdraw()

    def withdraw(self) -> None:
        self._until, self._doubt = -math.inf, 0.0

    def renew(self, t: float) -> None:
        """The finder has agreed."""
        self._until, self._doubt = t + _LONGEST_S, 0.0

    def covers(self, confidence: float, t: float) -> bool:
        """Count one more of the follower's sightings, and tell whether it needs no second opinion."""
        self._doubt += max(_BEYOND_DOUBT - confidence, 0.0)
        return t < self._until and self._doubt <= _MOST_DOUBT

    def is_whole(self, confidence: float, t: float) -> bool:
        """Whether neither network has any doubt."""
        return t < self._until and confidence >= _BEYOND_DOUBT
