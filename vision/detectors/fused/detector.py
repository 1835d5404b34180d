"""The fused detector: the network proposes, and colour and outline confirm and refine."""

import math
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import cv2

from vision.detectors.detector import Fingertip, Layer, Search, Sighting
from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.hand import hand_box, raised_fingers
from vision.detectors.fused.look import Look, View
from vision.detectors.fused.network import FINGER_PX, Channel, HeatMapNetwork
from vision.detectors.fused.outline import ROLES, finger_patch, fit_outline
from vision.frame import Box, Frame, Image
from vision.skin.profile import SkinProfile, prior_profile

# The frame's longer side in input pixels, a frame at a time: middling, far, middling and near fingers.
SEARCH_SIDES = (160, 256, 160, 96)
STILL_SIDES = (96, 160, 256)
WORTH_CHECKING = 0.2
START = 0.55
KEEP = 0.25
SURE = 0.6
LEARN = 0.6
# Zoom, mirroring and turn of the views that check a tip. A false one seldom survives all of them.
CHECKS = ((1.0, True, 0.0), (0.8, False, 0.3), (1.2, True, -0.3), (1.0, False, 0.0))
CHECK_SIZE = (64, 64)
CONTRAST_GAIN = 1.0
SKIN_GAIN = 1.0
REFINE = 0.3
WIDTH_FOLLOWING = 0.3
MAX_INPUT_SIDE = 288
_MASK_SIDE = 96


def _logit(probability: float) -> float:
    return math.log((probability + 1e-4) / (1.0001 - probability))


class FusedDetector:
    """Needs no calibration; a profile helps with gloves and unusual light."""

    def __init__(
        self,
        profile: SkinProfile | None = None,
        fingers: int = 1,
        *,
        diagnostics: bool = False,
        weights: Path | None = None,
    ) -> None:
        self._network = HeatMapNetwork(weights)
        self._colour = AdaptiveColour(profile or prior_profile())
        self._fingers = fingers
        self._diagnostics = diagnostics
        self._channel = Channel.POINTER if fingers == 1 else Channel.ANY_TIP
        self._searches = 0

    def reset(self) -> None:
        self._colour.forget()
        self._searches = 0

    def detect(self, frame: Frame, search: Search) -> Sighting:
        expected = search.expected
        if expected and expected.width_px:
            tip, look = self._follow(frame, search.window, expected)
        else:
            tip, look = self._find(frame, search)
        tips = () if tip is None else (tip,)
        if tip and self._fingers > 1:
            tips = raised_fingers(self._network, frame.image, tip, look, search.still)
        if tip and tip.confidence >= LEARN:
            self._colour.learn(finger_patch(frame.image, tip), ROLES, frame.t)
        if not self._diagnostics:
            return Sighting(tips)
        return Sighting(
            tips, skin=self._skin_layer(frame.image, search.window), heat=look.layer(self._channel)
        )

    def _find(self, frame: Frame, search: Search) -> tuple[Fingertip | None, Look]:
        self._colour.forget()
        sides = STILL_SIDES if search.still else (SEARCH_SIDES[self._searches % len(SEARCH_SIDES)],)
        self._searches += 1
        looks = [
            Look(self._network, frame.image, View.of(search.window, side / max(frame.size))) for side in sides
        ]
        candidates: list[Fingertip] = []
        for tip in sorted(
            (t for look in looks for t in look.tips(self._channel)), key=lambda t: -t.confidence
        ):
            if tip.confidence >= WORTH_CHECKING and all(_apart(tip, other) for other in candidates):
                candidates.append(tip)
        checked = [self._checked(frame, tip, CHECKS) for tip in candidates[: 4 if search.still else 2]]
        best = max(filter(None, checked), key=lambda tip: tip.confidence, default=None)
        return (best if best and best.confidence >= START else None), looks[0]

    def _follow(self, frame: Frame, window: Box, expected: Fingertip) -> tuple[Fingertip | None, Look]:
        assert expected.width_px
        width_px = expected.width_px
        scale = min(FINGER_PX / width_px, MAX_INPUT_SIDE / max(window.w, window.h))
        look = Look(self._network, frame.image, View.of(window, scale))
        reach_px = max(window.w, window.h) / 2

        def plausibility(tip: Fingertip) -> float:
            return tip.confidence / (1 + (math.dist(tip.xy, expected.xy) / reach_px) ** 2 * 4)

        best = max(look.tips(self._channel), key=plausibility, default=None)
        if best is None:
            return None, look
        tip: Fingertip | None = self._with_outline(frame, best)
        assert tip
        if tip.confidence < SURE or math.dist(tip.xy, expected.xy) > 3 * width_px:
            tip = self._checked(frame, best, CHECKS[:2])
        if tip is None or tip.confidence < KEEP:
            return None, look
        assert tip.width_px
        return replace(tip, width_px=width_px + WIDTH_FOLLOWING * (tip.width_px - width_px)), look

    def _checked(
        self, frame: Frame, tip: Fingertip, checks: tuple[tuple[float, bool, float], ...]
    ) -> Fingertip | None:
        """Look again, centred on the tip and at its own size. The confidence is the mean over the views."""
        found: list[Fingertip] = []
        for done, (zoom, flipped, turn_rad) in enumerate(checks, 1):
            assert tip.width_px
            view = View(tip.xy, CHECK_SIZE, zoom * FINGER_PX / tip.width_px, flipped, turn_rad)
            again = next(
                (t for t in Look(self._network, frame.image, view).tips(self._channel) if not _apart(t, tip)),
                None,
            )
            if again:
                found.append(again)
                tip = _mean(found)
            if sum(each.confidence for each in found) / done < WORTH_CHECKING:
                return None
        return self._with_outline(frame, replace(tip, confidence=tip.confidence * len(found) / len(checks)))

    def _with_outline(self, frame: Frame, tip: Fingertip) -> Fingertip:
        fit = fit_outline(self._colour.probability(finger_patch(frame.image, tip)), tip)
        logit = _logit(tip.confidence) + CONTRAST_GAIN * fit.contrast + SKIN_GAIN * (fit.skin - 0.7)
        share = REFINE * max(fit.contrast, 0.0)
        x, y = (own + share * (fitted - own) for own, fitted in zip(tip.xy, fit.xy, strict=True))
        inside = min(max(x, 0.0), frame.size[0] - 1.0), min(max(y, 0.0), frame.size[1] - 1.0)
        return replace(tip, xy=inside, confidence=1 / (1 + math.exp(-logit)))

    def _skin_layer(self, image: Image, window: Box) -> Layer:
        small = cv2.resize(window.crop(image), (_MASK_SIDE, _MASK_SIDE))
        return Layer(cv2.convertScaleAbs(self._colour.probability(small), alpha=255), window)


def _apart(tip: Fingertip, other: Fingertip) -> bool:
    return math.dist(tip.xy, other.xy) > 1.2 * (other.width_px or 0)


def _mean(tips: list[Fingertip]) -> Fingertip:
    weights = [tip.confidence for tip in tips]
    x, y = (fmean([tip.xy[axis] for tip in tips], weights) for axis in (0, 1))
    dx, dy = (fmean([tip.direction[axis] for tip in tips], weights) for axis in (0, 1))
    length = math.hypot(dx, dy) + 1e-12
    return Fingertip(
        (x, y), fmean(weights), fmean([tip.width_px for tip in tips], weights), (dx / length, dy / length)
    )
