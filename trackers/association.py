"""Wang's gated association: fingertips keep their ids as they move, appear and vanish.

The paper gives each detection to the nearest prediction within a gate. Two additions keep ids from
sliding to the next finger: the pairing with the least total squared distance is taken, which a shift of
the whole hand does not change, and a finger that is missed for a moment is carried along with the others.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from trackers.motion_model import MotionModel
from trackers.tracker import Point, Size, Tracker

_GATE_OF_DIAGONAL = 0.06  # about the distance between two spread fingertips at arm's length
_WIDEST_GATE_OF_DIAGONAL = 0.2
_GATE_PER_ERROR = 2.0
_KEEP_UNSEEN_S = 0.4  # outlasts blur and a detector's flicker, but not the folding of a finger

Pairs = tuple[tuple[int, int], ...]


@dataclass(eq=False)
class _Track:
    id: int
    tracker: Tracker
    xy: Point
    """Where it was last seen, moved since then as the other fingers moved."""
    seen_at: float


def _mean_shift(moved: dict[_Track, Point]) -> Point:
    dx, dy = (sum(xy[axis] - track.xy[axis] for track, xy in moved.items()) for axis in range(2))
    return dx / len(moved), dy / len(moved)


def _cheapest_pairs(costs: Sequence[Sequence[float]]) -> tuple[float, Pairs]:
    """The least total cost, and its (row, column) pairs. Only negative costs are worth pairing."""

    @cache
    def best(row: int, taken: int) -> tuple[float, Pairs]:
        if row == len(costs):
            return 0.0, ()
        options = [best(row + 1, taken)]
        for column, cost in enumerate(costs[row]):
            if cost < 0 and not taken >> column & 1:
                total, pairs = best(row + 1, taken | 1 << column)
                options.append((total + cost, ((row, column), *pairs)))
        return min(options)

    return best(0, 0)


class Associator:
    """Follows up to `max_tracks` points, each with its own filter from `make`. No id is used twice."""

    def __init__(self, frame_size: Size, max_tracks: int, make: Callable[[], Tracker]) -> None:
        self._diagonal_px = math.hypot(*frame_size)
        self._max_tracks = max_tracks
        self._make = make
        self.reset()

    def reset(self) -> None:
        """Forget every track, and count ids from 1 again."""
        self._tracks: list[_Track] = []
        self._ids = itertools.count(1)

    def use(self, motion: MotionModel) -> None:
        """Switch the present tracks to another motion model."""
        for track in self._tracks:
            track.tracker.use(motion)

    def update(self, points: Sequence[Point], t: float) -> list[tuple[int, Point]]:
        """The id and measured position of each point, in the order given. Put the likeliest first."""
        self._tracks = [track for track in self._tracks if 0 <= t - track.seen_at <= _KEEP_UNSEEN_S]
        owners = {column: self._tracks[row] for row, column in self._pair(points, t)}
        self._carry_unseen({track: points[column] for column, track in owners.items()})
        for column, track in owners.items():
            track.tracker.update(points[column], t)
            track.xy, track.seen_at = points[column], t
        for column, point in enumerate(points):
            if column not in owners and len(owners) < self._max_tracks:
                owners[column] = self._open(point, t, list(owners.values()))
        return [(owners[column].id, points[column]) for column in sorted(owners)]

    def _pair(self, points: Sequence[Point], t: float) -> Pairs:
        """Pair by the predictions, or by the last positions if those fit better: a hand can stop dead."""
        if not self._tracks:
            return ()
        newest = max(track.seen_at for track in self._tracks)
        ahead = {track: track.tracker.predict(t) for track in self._tracks if track.seen_at == newest}
        dx, dy = _mean_shift(ahead)
        predicted = [ahead.get(track, (track.xy[0] + dx, track.xy[1] + dy)) for track in self._tracks]
        return min(
            _cheapest_pairs([self._costs(*own, points) for own in zip(self._tracks, places, strict=True)])
            for places in (predicted, [track.xy for track in self._tracks])
        )[1]

    def _costs(self, track: _Track, expected: Point, points: Sequence[Point]) -> list[float]:
        """Each point's squared distance, less what leaving it unpaired costs; 0 outside the gate."""
        widest_px = _WIDEST_GATE_OF_DIAGONAL * self._diagonal_px
        gate_px = _GATE_OF_DIAGONAL * self._diagonal_px + _GATE_PER_ERROR * track.tracker.error_px
        distances = (math.dist(point, expected) for point in points)
        return [d * d - widest_px**2 if d < min(gate_px, widest_px) else 0.0 for d in distances]

    def _carry_unseen(self, seen: dict[_Track, Point]) -> None:
        if not seen:
            return
        dx, dy = _mean_shift(seen)
        for track in self._tracks:
            if track not in seen:
                track.xy = track.xy[0] + dx, track.xy[1] + dy

    def _open(self, point: Point, t: float, seen: list[_Track]) -> _Track:
        if len(self._tracks) == self._max_tracks:
            unseen = (track for track in self._tracks if track not in seen)
            self._tracks.remove(min(unseen, key=lambda track: track.seen_at))
        track = _Track(next(self._ids), self._make(), point, t)
        track.tracker.start(point, t)
        self._tracks.append(track)
        return track
