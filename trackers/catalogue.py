"""Makes a filter from the name by which users choose it."""

from operator import attrgetter

from trackers.adaptive import AdaptiveTracker
from trackers.errors import TrackerError
from trackers.kinematic import KinematicTracker
from trackers.motion_model import PAPER_MOTION, MotionModel
from trackers.three_point import ThreePointTracker
from trackers.tracker import Size, Tracker

_DESIGNS = {
    "robust": attrgetter("robust"),
    "kalman": attrgetter("kalman"),
    "robust-cv": attrgetter("robust_cv"),
    "kalman-cv": attrgetter("kalman_cv"),
}
_SELF_CONTAINED = {"three-point": ThreePointTracker, "adaptive": AdaptiveTracker}
TRACKER_NAMES = (*_DESIGNS, *_SELF_CONTAINED)


def make_tracker(name: str, frame_size: Size, motion: MotionModel | None = None) -> Tracker:
    """A new filter for points in frames of this size. Without `motion` it has the papers' constants."""
    if name in _DESIGNS:
        return KinematicTracker(frame_size, motion or PAPER_MOTION, _DESIGNS[name])
    if name in _SELF_CONTAINED:
        return _SELF_CONTAINED[name](frame_size)
    raise TrackerError(f"There is no tracker named {name!r}. Choose one of {', '.join(TRACKER_NAMES)}.")
