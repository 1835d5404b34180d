"""One finger over time: whether to believe in it, where it is going, and where to look for it."""

import math

from trackers.tracker import Tracker
from vision.detectors.detector import Search
from vision.fingertip import Fingertip
from vision.following.stillness import Stillness
from vision.frame import Box, Point, Size

# Each sighting adds its confidence less this to a track's evidence, so doubtful ones wear it away.
_BREAK_EVEN = 0.4
_CONFIRMING_EVIDENCE = 0.5  # one sure sighting, or a few fair ones in a row
_MAX_EVIDENCE = 3.0  # bounds how long a good past can carry a track that has slipped
# A track whose sightings average less than this may be on a stick. It looks round now and then.
_DOUBTFUL_BELOW = 0.82
_LOOK_ROUND_S = 0.06  # divided by the doubt, so every 0.33 s or more often
_RIVAL_DOUBT_SHARE = 0.33  # a rival takes over when it leaves at most this share of the track's doubt
_LOST_AFTER_S = 0.5
_WHOLE_FRAME_AFTER_S = 0.12
_COAST_S = 0.1  # a hand turns too soon for a prediction to hold longer
_WIDENING = 1.5  # of the window, for each miss in a row
_MOVED_SHARE = 0.025  # of the frame's longer side: a near finger has moved before it has gone its own width
_FINGER_SHARE = 0.045  # of the frame's longer side, for detectors that give no width
# In finger widths: the finger and knuckles that a detector needs to see about the tip.
_CONTEXT_WIDTHS = 5.0
_MIN_SIDE_WIDTHS = 6.8
_HAND_WIDTHS = 16.0
_ERRORS_EACH_WAY = 2.0  # Dominguez: the window reaches at least twice the tracker's error
_REACH_WIDTHS = 4.0
_REACH_WIDTHS_PER_S = 30.0
# Steps well under this many finger widths are taken for noise. The lag is never more than half of it.
_NOISE_WIDTHS = 0.14
_STILL_FOLLOWING_S = 0.4


class Track:
    """Starts from a first sighting; then each frame calls `see` or `miss`."""

    def __init__(self, tip: Fingertip, t: float, tracker: Tracker, frame_size: Size) -> None:
        self.tracker = tracker
        self.finger = tip
        """The last sighting, steadied."""
        self._frame_size = frame_size
        self._seen_at = t
        self._looked_round_at = t
        self._belief = tip.confidence
        self._stillness = Stillness(tip, t)
        self._misses = 0
        self._step_px = 0.0
        self._evidence = tip.confidence - _BREAK_EVEN
        self.confirmed = self._evidence >= _CONFIRMING_EVIDENCE
        tracker.start(tip.xy, t)

    @property
    def _width_px(self) -> float:
        return self.finger.width_px or _FINGER_SHARE * max(self._frame_size)

    @property
    def lying(self) -> bool:
        return self._stillness.lying

    def is_lost(self, t: float) -> bool:
        if not self.confirmed:
            return self._misses > 0 or self._evidence < 0
        # One miss is always forgiven, however slow the source.
        return self._evidence < 0 or (self._misses > 1 and t - self._seen_at > _LOST_AFTER_S)

    def _long_unseen(self, t: float) -> bool:
        return self._misses > 1 and t - self._seen_at > _WHOLE_FRAME_AFTER_S

    def yields_to(self, rival: Fingertip) -> bool:
        """A doubtful track gives way to a far better tip. A sound one stays, though a second hand enters."""
        far_better = 1 - rival.confidence < _RIVAL_DOUBT_SHARE * (1 - self._belief)
        return self.lying or (self._belief < _DOUBTFUL_BELOW and far_better)

    def _expected(self, t: float) -> Point:
        x, y = self.tracker.predict(min(t, self._seen_at + _COAST_S))
        return min(max(x, 0.0), self._frame_size[0] - 1.0), min(max(y, 0.0), self._frame_size[1] - 1.0)

    def search(self, t: float, window: str, whole_hand: bool) -> Search:
        """Where to look at time `t`, by the rule named `window`."""
        centre, error_px = self._expected(t), self.tracker.error_px
        if window == "previous":  # its error is the finger's whole step
            centre, error_px = self.finger.xy, self._step_px
        expected = self.finger.at(centre)
        doubtful = (
            self._belief < _DOUBTFUL_BELOW
            and (t - self._looked_round_at) * (1 - self._belief) > _LOOK_ROUND_S
        )
        if window == "full" or doubtful or self._long_unseen(t):
            self._looked_round_at = t
            return Search(Box(0, 0, *self._frame_size), expected)
        context, least = (_HAND_WIDTHS, 0.0) if whole_hand else (_CONTEXT_WIDTHS, _MIN_SIDE_WIDTHS)
        side = max(least * self._width_px, context * self._width_px + 2 * _ERRORS_EACH_WAY * error_px)
        return Search(Box.around(centre, side * _WIDENING**self._misses, self._frame_size), expected)

    def can_reach(self, xy: Point, t: float) -> bool:
        """Whether the finger can have got there. A tip further off is another hand's."""
        reach = self._width_px * (_REACH_WIDTHS + _REACH_WIDTHS_PER_S * (t - self._seen_at))
        reach += _ERRORS_EACH_WAY * self.tracker.error_px
        return math.dist(xy, self.finger.xy) <= reach or math.dist(xy, self._expected(t)) <= reach

    def see(self, tip: Fingertip, t: float) -> None:
        elapsed_s = t - self._seen_at
        if self._long_unseen(t):
            self.tracker.start(tip.xy, t)  # the old velocity says nothing now
        else:
            self.tracker.update(tip.xy, t)
        self._step_px += 0.3 * (math.dist(tip.xy, self.finger.xy) - self._step_px)
        self.finger = tip.at(self._steadied(tip.xy, elapsed_s))
        self._stillness.see(tip, min(self._width_px, _MOVED_SHARE * max(self._frame_size)), t)
        self._seen_at, self._misses = t, 0
        self._belief += 0.25 * (tip.confidence - self._belief)
        self._evidence = min(self._evidence + tip.confidence - _BREAK_EVEN, _MAX_EVIDENCE)
        self.confirmed = self.confirmed or self._evidence >= _CONFIRMING_EVIDENCE

    def miss(self) -> None:
        self._misses += 1

    def _steadied(self, xy: Point, elapsed_s: float) -> Point:
        """Follow a step of length d by the share d² / (d² + noise²): small ones hardly, large ones fully."""
        x, y = self.finger.xy
        squared = (xy[0] - x) ** 2 + (xy[1] - y) ** 2
        share = squared / (squared + (_NOISE_WIDTHS * self._width_px) ** 2)
        share = max(share, min(1.0, elapsed_s / _STILL_FOLLOWING_S))
        return x + share * (xy[0] - x), y + share * (xy[1] - y)
