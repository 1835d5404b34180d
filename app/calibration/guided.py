"""The guided calibration: frames in, prompts out, and a saved profile at the end. It knows nothing of Qt."""

from collections.abc import Callable
from typing import Literal

import cv2
import numpy as np

from app.calibration.view import CalibrationView, hand_area
from app.errors import AppError
from app.storage.skin_profiles import check_replaceable, save_profile
from vision.calibration.hand_check import HandCheck, Problem
from vision.detectors.detector import Layer
from vision.frame import Box, Frame
from vision.skin.mixture import Floats, colour_features
from vision.skin.profile import odds_to_grey, prior_profile
from vision.skin.reduced import Reduced
from vision.skin.sample import HandSample, fit_profile
from vision.sources.demo import DemoScene

_STEPS = (
    "Hold your hand in the middle of the picture, and point with one finger.",
    "Good. Keep pointing, and turn your hand a little.",
    "Good. Now move it a little closer.",
)
_NOT_MOVED = "Move or turn your hand a little, so that I get another view."
_SAVED = "Calibration is saved."
_REFUSED = "Calibration failed, and nothing has changed."
_PATCH_SHARE = 0.07
_MASK_SIDE_PX = 200
_SETTLE_S = 2.0  # time to hear a prompt and to follow it
_TRIES_EVERY_S = 0.4  # a try costs about 0.1 s
_ADVICE_AFTER_S = 6.0
_GIVES_UP_AFTER_S = 16.0
_MAX_OVERLAP = 0.9  # with the view before
_DRAWN_HAND_S, _DRAWN_PALM = 12.6, Box(298, 203, 34, 34)


class CalibrationSession:
    """Takes three views of a pointing hand. Any profile of that name stays as it is unless all succeed."""

    def __init__(self, name: str, cancelled: Callable[[], bool] = lambda: False) -> None:
        check_replaceable(name)
        self._name, self._cancelled = name, cancelled
        self._check = HandCheck()
        self._samples: list[HandSample] = []
        self._profile = prior_profile()
        self._outcome: Literal["saved", "refused"] | None = None
        self._prompt, self._spoken = _STEPS[0], ""
        self._advice = Problem.NO_HAND.value
        self._last_t: float | None = None
        self._step_s = self._tried_at_s = 0.0
        self._tries = 0

    def warm_up(self) -> None:
        """Have numba compile what a try needs, on the drawn hand, so that no step loses its time to that."""
        frame = Frame(DemoScene().picture(_DRAWN_HAND_S))
        view = Reduced.of(frame.image, _MASK_SIDE_PX)
        self._profile.log_odds(colour_features(view.image))
        self._check.judge(HandSample.of(frame.image, _DRAWN_PALM))

    def update(self, frame: Frame) -> CalibrationView:
        """Take the next frame. Once there is an outcome, it stays."""
        area = hand_area(frame)
        view = Reduced.of(frame.image, _MASK_SIDE_PX)
        odds = self._profile.log_odds(colour_features(view.image)).reshape(view.image.shape[:2])
        # A source that restarts or stalls must not use up the person's time.
        self._step_s += 0.0 if self._last_t is None else min(max(frame.t - self._last_t, 0.0), 1.0)
        self._last_t = frame.t
        if not self._outcome and self._step_s >= max(_SETTLE_S, self._tried_at_s + _TRIES_EVERY_S):
            self._tried_at_s = self._step_s
            self._try(HandSample.of(frame.image, self._next_patch(view, odds, area).clipped(frame.size)))
        speak = self._prompt if self._prompt != self._spoken else None
        self._spoken = self._prompt
        return CalibrationView(
            area,
            Layer(odds_to_grey(odds), frame.box),
            self._prompt,
            speak,
            len(self._samples) / len(_STEPS),
            self._outcome,
            self._profile if self._outcome == "saved" else None,
        )

    def _next_patch(self, view: Reduced, odds: Floats, area: Box) -> Box:
        """Where the hand may be: in turn by its colour, by the network, and in the middle, for a glove."""
        self._tries += 1
        centre, inner = area.centre, view.box_from_frame(area)
        if self._tries % 3:
            hand = odds > 0 if self._tries % 3 == 1 else self._check.hand_map(view.image) > 0.5
            depth = cv2.distanceTransform(np.pad(inner.crop(hand), 1).astype(np.uint8), cv2.DIST_L2, 3)
            _, deepest, _, (x, y) = cv2.minMaxLoc(depth)
            if deepest > 0:
                centre = view.to_frame((inner.x + x - 1, inner.y + y - 1))
        size = view.box.w, view.box.h
        return Box.around(centre, _PATCH_SHARE * min(size), size)

    def _try(self, sample: HandSample) -> None:
        advice = self._fault_of(sample)
        if advice is None:
            self._accept(sample)
            return
        if advice != Problem.NO_HAND.value:  # most tries miss the hand, and say less than one that hits it
            self._advice = advice
        if self._step_s >= _GIVES_UP_AFTER_S:
            self._outcome, self._prompt = "refused", f"{_REFUSED} {self._advice}"
        elif self._step_s >= _ADVICE_AFTER_S and self._prompt in _STEPS:
            self._prompt = self._advice

    def _fault_of(self, sample: HandSample) -> str | None:
        verdict = self._check.judge(sample)
        if verdict.problem:
            return verdict.problem.value
        if not verdict.pointing:
            return Problem.NO_FINGER.value
        if self._samples and (before := self._samples[-1].mask).shape == sample.mask.shape:
            overlap = (before & sample.mask).sum() / (before | sample.mask).sum()
            return _NOT_MOVED if overlap > _MAX_OVERLAP else None
        return None

    def _accept(self, sample: HandSample) -> None:
        self._samples.append(sample)
        self._profile = fit_profile(self._samples)
        self._step_s = self._tried_at_s = 0.0
        self._tries, self._advice = 0, Problem.NO_HAND.value
        if len(self._samples) < len(_STEPS):
            self._prompt = _STEPS[len(self._samples)]
            return
        if self._cancelled():
            self._outcome, self._prompt = "refused", _REFUSED
            return
        try:
            save_profile(self._name, self._profile)
        except AppError as error:
            self._outcome, self._prompt = "refused", f"{_REFUSED} {error}"
        else:
            self._outcome, self._prompt = "saved", _SAVED
