"""Where a taught thing is. It is not pointed at where another taught thing explains the place better."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from vision.frame import Box, Image, Size
from vision.images import scaled
from vision.locating.candidates import Candidate, Scene, Template, candidates
from vision.locating.odds import MIGHT_BE, SURE, SURE_AT_A_GLANCE, WORTH_ANOTHER_LOOK
from vision.locating.poses import box_of, overlap
from vision.locating.sighting import Sighting
from vision.recognition.vectors import Vectors

# What is looked at is scaled to one of these areas, in pixels. The time goes with the area.
_STILL_AREA, _FRAME_AREA, _FOLLOWING_AREA = 700_000, 290_000, 180_000
_MAX_ZOOM = 1.5
_PART_SHARE = 0.58  # of each side, so that the parts overlap
_PART_MIDDLES = ((0.5, 0.5), (0, 1), (1, 1), (0, 0), (1, 0))
_WHOLE_EVERY = 3  # looks
_VIEWS_A_FRAME = 3
_FOLLOWING_REACH = 2.5  # times the thing's box
_PLACES_CHECKED = 3
_MIN_SHARE_SHOWN = 0.3  # of a thing at the picture's edge
_SAME_PLACE = 0.3
_RIVAL_MARGIN = 0.25  # in log odds; a closer contest is a "might be"

Rivals = Callable[[Vectors], Sequence[Sequence[Template]]]
"""The views of each other thing that is like a place, given the place's gist."""


@dataclass(frozen=True)
class _Place:
    view: int
    box: Box
    odds: float
    """Log odds."""


def _part(size: Size, middle: tuple[float, float], least: Size = (0, 0)) -> Box:
    w, h = (min(side, max(1, round(_PART_SHARE * side), own)) for side, own in zip(size, least, strict=True))
    x, y = (
        min(max(round(at - own / 2), 0), side - own)
        for at, own, side in zip(middle, (w, h), size, strict=True)
    )
    return Box(x, y, w, h)


class TaughtLocator:
    """In a film it looks at the whole frame and its parts in turn, but first where it last saw the thing."""

    def __init__(self, views: Sequence[tuple[str, Callable[[], Template | None]]], rivals: Rivals) -> None:
        """Each view is a thing's name, and a way to get its template when that is first needed."""
        self._views, self._rivals = views, rivals
        self._scans, self._scan_is_due, self._random = 0, False, np.random.default_rng(0)
        self._last: _Place | None = None

    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        place = self._in_still(image) if thorough else self._in_frame(image)
        if place is None or place.odds < MIGHT_BE:
            return None
        return Sighting(place.box, place.odds >= SURE, self._views[place.view][0])

    def _in_still(self, image: Image) -> _Place | None:
        width, height = size = image.shape[1], image.shape[0]
        windows = [Box(0, 0, width, height)]
        if width * height > 2 * _STILL_AREA:
            windows += [_part(size, (x * width, y * height)) for x, y in _PART_MIDDLES]
        best = None
        for window in windows:
            place = self._in_window(image, window, _STILL_AREA, range(len(self._views)))
            best = place if place and (best is None or place.odds > best.odds) else best
            if best and best.odds >= SURE:
                break
        return best

    def _in_frame(self, image: Image) -> _Place | None:
        last, size = self._last, (image.shape[1], image.shape[0])
        if last and not self._scan_is_due:
            least = round(_FOLLOWING_REACH * last.box.w), round(_FOLLOWING_REACH * last.box.h)
            window = _part(size, last.box.centre, least)
            place = self._in_window(image, window, _FOLLOWING_AREA, self._next_views([last.view]))
            self._last = place if place and place.odds >= MIGHT_BE else None
            self._scan_is_due = place is None or place.odds < SURE  # the real one may lie elsewhere
            return place
        place = self._in_window(image, self._next_window(size), _FRAME_AREA, self._next_views([]))
        self._scan_is_due = False
        if place and (last is None or place.odds > last.odds):
            self._last = place
        # A minute has a hundred looks, so what is less than plain waits for a second one.
        return place if place and place.odds >= SURE_AT_A_GLANCE else None

    def _next_window(self, size: Size) -> Box:
        rounds, step = divmod(self._scans, _WHOLE_EVERY)
        x, y = _PART_MIDDLES[(self._scans - rounds - 1) % len(_PART_MIDDLES)]
        self._scans += 1
        return _part(size, (x * size[0], y * size[1])) if step else Box(0, 0, *size)

    def _next_views(self, first: list[int]) -> list[int]:
        """Drawn by lot, since a fixed round could show a view always the same part of the frame."""
        order = dict.fromkeys(first + self._random.permutation(len(self._views)).tolist())
        return list(order)[:_VIEWS_A_FRAME]

    def _in_window(self, image: Image, window: Box, area: int, views: Sequence[int]) -> _Place | None:
        templates = {template: view for view in views if (template := self._views[view][1]())}
        zoom = min((area / (window.w * window.h)) ** 0.5, _MAX_ZOOM)
        scene, beaten = Scene(scaled(window.crop(image), zoom)), list[Candidate]()
        best = None
        for each in candidates(scene, list(templates)):
            if (odds := each.evidence.log_odds) < WORTH_ANOTHER_LOOK or len(beaten) == _PLACES_CHECKED:
                break
            whole = box_of(each.corners / zoom + window[:2])
            box = whole.clipped((image.shape[1], image.shape[0]))
            if any(overlap(each.corners, own.corners) > _SAME_PLACE for own in beaten):
                continue
            if box.w * box.h < _MIN_SHARE_SHOWN * whole.w * whole.h:
                continue
            place = _Place(templates[each.template], box, odds)
            lead = odds - self._rival_odds(scene, each) if odds >= MIGHT_BE else _RIVAL_MARGIN
            if lead >= _RIVAL_MARGIN:
                return place if best is None or odds >= SURE else best
            if lead > -_RIVAL_MARGIN:
                best = best or replace(place, odds=MIGHT_BE)
            beaten.append(each)
        return best

    def _rival_odds(self, scene: Scene, place: Candidate) -> float:
        x, y, w, h = box_of(place.corners)
        middle, odds = Box(x + w // 4, y + h // 4, w // 2 + 1, h // 2 + 1), -math.inf
        for views in self._rivals(place.comparison.gist):
            for rival in candidates(scene, views, middle):
                if overlap(rival.corners, place.corners) > _SAME_PLACE:
                    odds = max(odds, rival.evidence.log_odds)
        return odds
