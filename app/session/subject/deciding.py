"""Decides what "this" is, for every request."""

from dataclasses import dataclass

import cv2

from app.cues import TimedRequest
from app.protocol import State
from app.session.subject.selection import Selection
from app.session.subject.sightings import Sightings
from app.session.subject.subject import Subject
from app.telling.sight import Marked
from vision.fingertip import Fingertip
from vision.frame import Frame, Point
from vision.selection.sameness import changed_share
from vision.similarity import as_complex, as_rows

_BESIDE_LOOP_WIDTHS = 2.0  # a fingertip this close to the loop means what is in it
_STILL_THERE = 0.4  # of the loop may have changed, as when a finger lies on the thing or the light moves


@dataclass(frozen=True, eq=False)
class InView:
    """A thing in a frame, which is yet to be cut out: in `outline`, beyond `finger`, or in the middle."""

    frame: Frame
    marked: Marked
    finger: Fingertip | None = None
    outline: tuple[Point, ...] | None = None


def what_is_meant(
    frame: Frame, request: TimedRequest, selection: Selection, sightings: Sightings, earlier: Subject | None
) -> Subject | InView | None:
    """What is in view now, unless a loop still marks the earlier thing. None is the loop under review.

    The earlier picture serves only if nothing in it has changed: a twin may have taken the thing's place.
    A quiet request is our own, for a new look at the newest frame.
    """
    loop, pointing = selection.selector.loop, sightings.pointing(request.began_t)
    if loop and selection.selector.in_view and not _points_elsewhere(loop, pointing, selection, sightings):
        if selection.state is State.REVIEW:
            return None
        changed = changed_share(earlier.snap, frame.image, loop, earlier.print_corners) if earlier else 1.0
        if earlier and not changed and not request.quiet:
            return earlier
        if earlier and changed <= _STILL_THERE and not (selection.found and (pointing or earlier.held_up)):
            return InView(frame, earlier.marked, outline=loop)
    if pointing:
        return InView(pointing[0], Marked.POINTED, pointing[1])
    best = frame if request.quiet else sightings.best_recent(frame)
    finger = None if request.quiet else sightings.find_finger(best.image)
    return InView(best, Marked.POINTED if finger else Marked.MIDDLE, finger)


def _points_elsewhere(
    loop: tuple[Point, ...], pointing: tuple[Frame, Fingertip] | None, selection: Selection, seen: Sightings
) -> bool:
    if pointing is None or not (selection.found or seen.came_t > selection.outlined_t):
        return False  # the finger that drew the loop is only leaving
    finger = pointing[1]
    outside_px = -cv2.pointPolygonTest(as_rows(as_complex(loop)), finger.xy, True)
    return outside_px > _BESIDE_LOOP_WIDTHS * (finger.width_px or 0)
