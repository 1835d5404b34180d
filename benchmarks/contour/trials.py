"""The thesis's tests (section 5.2), on rendered hands, through the real follower and pointer."""

import math
from collections.abc import Iterator

from app.pointing.pointer import Pointer
from benchmarks.contour.rendering import Pose
from benchmarks.contour.scripts import CLICK_PERIOD_S, SIZE, Script, clicking, entering, filmed, wandering
from benchmarks.contour.stages import Stage
from vision.detectors.contour.model_format import shipped_model
from vision.detectors.contour.proposals import Proposal
from vision.detectors.contour.tracker import ContourOptions, ContourTracker
from vision.fingertip import Fingertip
from vision.following.follower import FingerFollower
from vision.following.observation import Observation
from vision.skin.profile import prior_profile

HELD_PX = 50
_SETTLING_FRAMES = 10
_LOCKED_PX, _LOCKED_FRAMES = 15, 3
# The thumb's tip lies about this many finger widths below the pad.
_THUMB_DEPTH = 6.0
_FAST_PACE = 4.0


def followed(
    follower: FingerFollower, script: Script, seconds: float, stage: Stage
) -> Iterator[tuple[Observation, Pose]]:
    follower.reset()
    for frame, pose in filmed(script, seconds, *stage):
        yield follower.update(frame), pose


def _error_px(observation: Observation, pose: Pose) -> float:
    return math.dist(observation.tip, pose.pad) if observation.tip else math.inf


def tip_errors(follower: FingerFollower, stage: Stage, seconds: float) -> list[float]:
    """The error in each frame of a hand that moves and clicks; infinite where no tip was reported."""
    frames = followed(follower, clicking(0.4, pace=1.0), seconds, stage)
    return [_error_px(*frame) for frame in frames][_SETTLING_FRAMES:]


def outline_errors(options: ContourOptions, stage: Stage, seconds: float) -> list[float]:
    """The best outline's error in each frame, locked or not. It is shown the true tip for the first few."""
    tracker, errors = ContourTracker(shipped_model("back"), prior_profile(), options), []
    for frame, pose in filmed(wandering(), seconds, *stage):
        angle, unit_px = math.radians(pose.degrees), min(SIZE)
        tip = Fingertip(pose.pad, 1.0, pose.finger_px, (math.sin(angle), -math.cos(angle)))
        fit = tracker.update(frame, Proposal.of(tip, unit_px) if frame.index < _SETTLING_FRAMES else None)
        errors.append(math.dist(fit.pad * unit_px, pose.pad))
    return errors[_SETTLING_FRAMES:]


def frames_to_lock(follower: FingerFollower, stage: Stage, x: float, degrees: float) -> int:
    """From the first frame that shows finger and thumb, to the first of a run with both right."""
    right = [
        _error_px(observation, pose) <= _LOCKED_PX and not observation.sighting.pressed
        for observation, pose in followed(follower, entering(x, degrees), 1.3, stage)
        if pose.pad[1] + _THUMB_DEPTH * pose.finger_px < SIZE[1]
    ]
    starts = range(len(right) - _LOCKED_FRAMES + 1)
    return next((start for start in starts if all(right[start : start + _LOCKED_FRAMES])), len(right))


def _event_times(
    follower: FingerFollower, script: Script, seconds: float, stage: Stage, event: str
) -> list[float]:
    pointer, frames = Pointer(), followed(follower, script, seconds, stage)
    return [observation.t for observation, _ in frames if event in pointer.update(observation, SIZE).events]


def clicks_found(follower: FingerFollower, stage: Stage, count: int) -> tuple[int, int]:
    """Of `count` clicks of a quarter of a second: how many were reported, and how many others were."""
    times = _event_times(follower, clicking(), count * CLICK_PERIOD_S, stage, "click")
    found = {t // CLICK_PERIOD_S for t in times if t % CLICK_PERIOD_S > CLICK_PERIOD_S / 2}
    return len(found), len(times) - len(found)


def false_presses(follower: FingerFollower, stage: Stage, seconds: float) -> int:
    """Presses reported while the hand moves fast with its thumb out."""
    return len(_event_times(follower, wandering(_FAST_PACE), seconds, stage, "press"))
