"""Window, detector and filter, joined: frames in, observations out."""

import math

import cv2
import numpy as np

from trackers.association import Associator
from trackers.catalogue import make_tracker
from trackers.tracker import Tracker
from vision.detectors.detector import Detector, Search, Sighting
from vision.fingertip import Fingertip
from vision.following.detector_factory import make_detector
from vision.following.head_motion import MotionSwitch, shipped_motion
from vision.following.observation import NumberedTip, Observation
from vision.following.options import FollowerOptions
from vision.following.track import Track
from vision.frame import Frame, Image, Size

_WARM_UP_SIZE = (640, 480)


class FingerFollower:
    """Follows a pointing finger through one source's frames. One instance serves one thread."""

    def __init__(self, options: FollowerOptions | None = None, detector: Detector | None = None) -> None:
        """`detector`, if given, takes the place of the one that `options` names."""
        self._options = options or FollowerOptions()
        self._detector = detector or make_detector(self._options)
        self._switch = None if self._options.motion else MotionSwitch()
        self._motion = self._options.motion or shipped_motion("standing")
        self._size: Size = (0, 0)
        self._t = -math.inf
        self._track: Track | None = None
        self._associator: Associator | None = None
        self._tracks_confirmed = 0

    def update(self, frame: Frame) -> Observation:
        """Take the next frame."""
        if frame.size != self._size or frame.t < self._t:
            self.reset()
        self._size, self._t = frame.size, frame.t
        search = Search(frame.box)
        if self._track:
            self._switch_motion(frame, self._track.tracker)
            search = self._track.search(frame.t, self._options.window, whole_hand=self._options.fingers > 1)
        sighting = self._detector.detect(frame, search)
        finger = self._follow(sighting, frame.t)
        return Observation(
            frame.index,
            frame.t,
            search.window,
            finger,
            self._numbered(sighting, finger, frame.t),
            following=bool(self._track and self._track.confirmed and not self._track.lying),
            sighting=sighting,
            lying=bool(self._track and self._track.lying),
        )

    def detect(self, image: Image) -> tuple[NumberedTip, ...]:
        """The fingertips in an unrelated still, the pointing one first. It ends any track."""
        tips = self._in_still(image)[: self._options.fingers]
        return tuple(NumberedTip(number, tip.xy) for number, tip in enumerate(tips, 1))

    def find_finger(self, image: Image) -> Fingertip | None:
        """The pointing finger in a still, with its direction and width. It ends any track."""
        return next(iter(self._in_still(image)), None)

    def reset(self) -> None:
        """Forget earlier frames."""
        self._detector.reset()
        self._track = self._associator = None
        if self._switch:
            self._switch.reset()

    def warm_up(self) -> None:
        """Load and compile all that the first real frames would wait for."""
        image = np.full((*_WARM_UP_SIZE[::-1], 3), 90, np.uint8)
        cv2.line(image, (320, 240), (320, 400), (120, 145, 195), 28)
        cv2.circle(image, (345, 430), 75, (120, 145, 195), cv2.FILLED)
        self.reset()
        self._size = _WARM_UP_SIZE
        self._track = Track(Fingertip((320, 240), 1.0, 28, (0, -1)), 0.0, self._new_tracker(), self._size)
        self._t = 0.0
        for index in range(1, 4):
            self.update(Frame(image, index / 30, index))
        self.reset()
        self.update(Frame(image, 1.0))
        self.reset()
        self._tracks_confirmed = 0

    def _in_still(self, image: Image) -> tuple[Fingertip, ...]:
        self.reset()
        frame = Frame(image)
        return self._detector.detect(frame, Search(frame.box, still=True)).tips

    def _new_tracker(self) -> Tracker:
        return make_tracker(self._options.tracker_name, self._size, self._motion)

    def _switch_motion(self, frame: Frame, tracker: Tracker) -> None:
        if self._switch and (motion := self._switch.update(frame)) is not self._motion:
            self._motion = motion
            tracker.use(motion)
            if self._associator:
                self._associator.use(motion)

    def _follow(self, sighting: Sighting, t: float) -> Fingertip | None:
        """Advance the track, and return the finger if it was seen and is believed."""
        was_confirmed = bool(self._track and self._track.confirmed)
        seen, newcomers = None, list(sighting.tips)
        if track := self._track:
            seen = next((tip for tip in sighting.tips if track.can_reach(tip.xy, t)), None)
            if seen:
                track.see(seen, t)
            else:
                track.miss()
            if not track.is_lost(t):
                rivals = [tip for tip in newcomers if tip is not seen and self._options.fingers == 1]
                newcomers = [tip for tip in rivals if track.yields_to(tip)]
            if newcomers or track.is_lost(t):
                self._track, was_confirmed = None, False
        if newcomers:
            seen = newcomers[0]
            self._track = Track(seen, t, self._new_tracker(), self._size)
        if not (seen and self._track and self._track.confirmed):
            return None
        self._tracks_confirmed += not was_confirmed
        return None if self._track.lying else self._track.finger

    def _numbered(self, sighting: Sighting, finger: Fingertip | None, t: float) -> tuple[NumberedTip, ...]:
        if self._options.fingers == 1:
            return (NumberedTip(self._tracks_confirmed, finger.xy),) if finger else ()
        self._associator = self._associator or Associator(
            self._size, self._options.fingers, self._new_tracker
        )
        points = [tip.xy for tip in sighting.tips[: self._options.fingers]] if finger else []
        return tuple(NumberedTip(number, xy) for number, xy in self._associator.update(points, t))
