"""Keeps a FingerFollower that fits the settings, and rests it while nobody is pointing."""

from __future__ import annotations

import dataclasses
import time
from typing import TYPE_CHECKING

from app.errors import USER_ERRORS
from app.session.core.context import Context
from app.session.outputs.announcer import Announcer
from vision.fingertip import Fingertip
from vision.following.detector_factory import make_detector
from vision.following.half_size import HalfSizeDetector
from vision.following.observation import Observation
from vision.following.options import FollowerOptions
from vision.frame import Frame, Image

if TYPE_CHECKING:
    from vision.following.follower import FingerFollower

# With no finger in view and nothing being drawn, the search of the whole frame gets this share of a core,
_IDLE_SHARE = 0.015
# but looks at least this often, so that a finger is found before its owner has said a word.
_LONGEST_REST_S = 0.25


class FingerTracking:
    def __init__(self, context: Context, announcer: Announcer) -> None:
        self._context, self._announcer = context, announcer
        self._follower: FingerFollower | None = None
        self._diagnostics = False
        self._requested = self._loaded = 0
        self._rest_until = 0.0

    @property
    def starting(self) -> bool:
        """Whether the first follower is still being loaded."""
        return self._loaded == 0

    def reload(self) -> None:
        """Build a follower in the background. The present one serves until it is ready."""
        self._requested += 1
        request = self._requested
        self._context.workers.detector.then(
            lambda: self._load(request), lambda new: self._adopt(new, request)
        )

    def show_diagnostics(self, on: bool) -> None:
        if on != self._diagnostics:
            self._diagnostics = on
            self.reload()

    def observe(self, frame: Frame, may_rest: bool) -> Observation | None:
        """Follow the finger into this frame. None means that there is no follower yet."""
        if self._follower is None:
            return None
        may_rest = may_rest and not self._diagnostics
        if may_rest and time.monotonic() < self._rest_until:
            return Observation(frame.index, frame.t, frame.box)
        with self._context.workers.reporting():
            began = time.thread_time()
            observation = self._follower.update(frame)
            rest_s = min((time.thread_time() - began) / _IDLE_SHARE, _LONGEST_REST_S)
            self._rest_until = 0.0 if observation.hand_about else time.monotonic() + rest_s
            return observation
        self.reset()
        return Observation(frame.index, frame.t, frame.box)

    def find_finger(self, image: Image) -> Fingertip | None:
        """Search one picture as a still is searched, which finds fingers that no track has taken up."""
        return self._follower.find_finger(image) if self._follower else None

    def reset(self) -> None:
        if self._follower:
            self._follower.reset()

    def _load(self, request: int) -> FingerFollower | None:
        if request != self._requested or self._context.workers.closing.is_set():
            return None
        from vision.following.follower import FingerFollower  # numba: the first picture must not wait

        options = dataclasses.replace(self._options(), diagnostics=self._diagnostics)
        follower = FingerFollower(options, HalfSizeDetector(make_detector(options)))
        follower.warm_up()
        return follower

    def _adopt(self, follower: FingerFollower | None, request: int) -> None:
        if follower or request == self._requested:
            self._follower, self._loaded = follower or self._follower, request

    def _options(self) -> FollowerOptions:
        tracking = self._context.settings.tracking
        impersonal = FollowerOptions(
            detector=tracking.detector,
            tracker=tracking.tracker or None,
            window=tracking.window,
            fingers=tracking.fingers,
        )
        if self._context.view.demo:  # the drawn hand has not got the user's colour
            return impersonal
        from app.settings.following import options_for  # numba again

        try:
            return options_for(tracking)
        except USER_ERRORS as error:
            text = f"Tracking goes on without your profile and models. {error}"
            self._context.workers.post(lambda: self._announcer.notice(text))
            return impersonal
