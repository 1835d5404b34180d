"""Decides when a track starts, whether its box still holds a hand, and when it must start again."""

import math
from collections.abc import Iterator
from dataclasses import replace

from vision.detectors.eigenhand.observation import busiest
from vision.detectors.eigenhand.spotter import SpottedHand, hand_near, hands_about, spot_hands
from vision.detectors.eigenhand.track import HandTrack
from vision.frame import Box, Frame, Image, Point
from vision.skin.reduced import Reduced

# A look costs as much as several frames of tracking.
_CHECKS_EVERY_S, _SEARCHES_EVERY_S = 0.29, 0.09
# Belief in a hand, plus this much if its skin moves, starts a track.
_STARTS_ABOVE, _FOR_MOVING = 0.55, 0.2
_MOVING_SHARE = 0.15  # of a box, at which its hand counts as moving in full
# What a tracked hand has over another, so that two hands do not take turns.
_FOR_BEING_TRACKED = 0.15
_SURE_ABOVE = 0.7  # a moving hand this sure needs no search for a better one
_CLOSER_LOOKS = 2
_FAR_HAND_SHARE = 1 / 8  # of the frame's longer side: a look at the whole frame misses a hand this small
# A far hand and its trail hold most of the motion. A turning head's is spread all over.
_SWEPT_SIDES, _MOST_MOTION = 3, 0.5
_UNCONFIRMED_S = 0.5  # one look may miss a blurred hand; two seldom do
_CLOSES_ABOVE, _OPENS_BELOW = 0.75, 0.25  # apart, so that one doubtful look changes nothing


class TrackKeeper:
    """Between its looks, the track runs by the paper's method alone."""

    def __init__(self) -> None:
        self._track: HandTrack | None = None
        self._looked_at = self._confirmed_at = -math.inf
        self._was_seen = False
        self.spotted_at = -math.inf
        """The time of the last look that found the hand."""
        self.closed = False
        """Whether the hand was a fist at the last look."""

    def update(self, frame: Frame, view: Reduced, layers: Image) -> HandTrack | None:
        """The track, if its hand is in view. `layers` is as `HandTrack` takes it."""
        t, track = frame.t, self._track
        seen = track if track and track.follow(layers, t) else None
        # A fist is watched as closely as an empty view, since a finger may come out of it.
        settled = seen and not self.closed and not _is_left_behind(seen, layers)
        pause_s = _CHECKS_EVERY_S if settled else _SEARCHES_EVERY_S
        if t - self._looked_at >= pause_s or (self._was_seen and not seen):
            self._looked_at = t
            seen = self._look(frame, view, layers, seen)
            if t - self._confirmed_at > _UNCONFIRMED_S:
                seen = self._track = None
        self._was_seen = seen is not None
        return seen

    def start(self, layers: Image, centre: Point, side_px: float, t: float) -> HandTrack:
        self._track, self.closed = HandTrack(layers, centre, side_px, t), False
        self.confirm(t)
        return self._track

    def confirm(self, t: float) -> None:
        """Note that the box was found to hold a hand."""
        self._confirmed_at = t

    def _look(self, frame: Frame, view: Reduced, layers: Image, seen: HandTrack | None) -> HandTrack | None:
        if not (hand := self._best_hand(frame, view, layers)):
            return seen
        centre, side_px = view.from_frame(hand.centre), hand.side_px * view.scale
        closed = hand.closed > (_OPENS_BELOW if self.closed else _CLOSES_ABOVE)
        if not (seen and seen.holds_whole(centre, side_px)):
            seen = self.start(layers, centre, side_px, frame.t)
        self.confirm(frame.t)
        self.closed, self.spotted_at = closed, frame.t
        return seen

    def _best_hand(self, frame: Frame, view: Reduced, layers: Image) -> SpottedHand | None:
        def moving(hand: SpottedHand) -> float:
            box = Box.around(view.from_frame(hand.centre), hand.side_px * view.scale, view.size)
            return min(_moving_share(layers, box) / _MOVING_SHARE, 1)

        def merit(hand: SpottedHand) -> float:
            return hand.belief + _FOR_MOVING * moving(hand) + _FOR_BEING_TRACKED * (hand is own)

        def looked_closer(spotted: list[SpottedHand]) -> Iterator[SpottedHand]:
            others = (h for h in spotted if not (own and math.dist(h.centre, own.centre) < own.side_px / 2))
            for first in sorted(others, key=merit, reverse=True)[:_CLOSER_LOOKS]:
                if second := hand_near(frame, first.centre, first.side_px):
                    yield replace(second, belief=(first.belief + second.belief) / 2)

        track = self._track
        own = hand_near(frame, view.to_frame(track.centre), track.side_px / view.scale) if track else None
        if own and own.belief > _SURE_ABOVE and moving(own) == 1:
            return own
        hands = [own] if own else []
        hands += looked_closer(spot_hands(frame))
        # A part of a near hand can pass for a far one, so far ones are sought only where no hand moves.
        if not any(merit(hand) > _STARTS_ABOVE and moving(hand) == 1 for hand in hands):
            hands += looked_closer(_far_hands(frame, view, layers))
        return max((hand for hand in hands if merit(hand) > _STARTS_ABOVE), key=merit, default=None)


def _moving_share(layers: Image, box: Box) -> float:
    return float(box.crop(layers)[..., 2].mean())


def _motion(layers: Image) -> Point | None:
    """The one place where skin moves while the rest is nearly still, which is how the paper finds a hand."""
    moving, side_px = layers[..., 2], _FAR_HAND_SHARE * max(layers.shape)
    centre, share = busiest(moving, side_px)
    near = Box.around(centre, _SWEPT_SIDES * side_px, (moving.shape[1], moving.shape[0])).crop(moving)
    return centre if share >= _MOVING_SHARE and near.sum() > _MOST_MOTION * moving.sum() else None


def _is_left_behind(track: HandTrack, layers: Image) -> bool:
    """Whether skin moves, but neither in the box nor at its fingers."""
    centre = _motion(layers) if _moving_share(layers, track.box) < _MOVING_SHARE else None
    return centre is not None and not track.reaches(centre)


def _far_hands(frame: Frame, view: Reduced, layers: Image) -> list[SpottedHand]:
    centre = _motion(layers)
    return hands_about(frame, view.to_frame(centre), _FAR_HAND_SHARE * max(frame.size)) if centre else []
