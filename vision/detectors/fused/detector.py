"""The fused detector: the network proposes, and colour and outline confirm and refine."""

import math
from collections.abc import Sequence
from pathlib import Path

import cv2

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import FINGER_PX, Channel, HeatMapNetwork
from vision.detectors.fused.outline import ROLES, finger_patch, fit_outline
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.raised import RaisedFingers
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import grouped, pooled
from vision.frame import Box, Frame, Image
from vision.skin.profile import SkinProfile, prior_profile

# The frame's longer side in input pixels, and its quarter turns. A video gets one of these a frame.
SEARCHES = ((160, 0), (256, 0), (160, 2), (96, 0))
STILL_SEARCHES = ((96, 0), (96, 2), (144, 0), (144, 1), (144, 3), (144, 2), (208, 0), (320, 0))
WORTH_CHECKING = 0.25
START = 0.6
STILL_START = 0.6
KEEP = 0.25
SURE = 0.6
LEARN = 0.6
# Zoom, mirroring and turn of the views that check a tip. A false one seldom survives all of them.
CHECKS = ((1.0, True, 0.0), (0.85, False, 0.25), (1.15, True, -0.25), (1.0, False, 0.0))
CHECK_SIZE = (64, 64)
FOLLOW_SIZE = (64, 64)
CONTRAST_GAIN = 0.6
SKIN_GAIN = 1.0
SKIN_EVEN = 0.7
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
        self._raised = RaisedFingers(self._network) if fingers > 1 else None
        self._diagnostics = diagnostics
        self._channel = Channel.POINTER if fingers == 1 else Channel.ANY_TIP
        self._searches = 0

    def reset(self) -> None:
        self._colour.forget()
        self._searches = 0
        if self._raised:
            self._raised.forget()

    def detect(self, frame: Frame, search: Search) -> Sighting:
        expected = Peak.of(search.expected)
        if expected is None:
            peaks = self._find(frame, search)
        elif search.window == frame.box:
            peaks = self._survey(frame, expected)
        else:
            peaks = self._follow(frame, search.window, expected)
        if peaks and peaks[0].confidence >= LEARN:
            self._colour.learn(finger_patch(frame.image, peaks[0]), ROLES, frame.t)
        if peaks and self._raised:
            peaks = [peaks[0], *self._raised.beside(frame.image, peaks[0], search.still)]
        tips = tuple(peak.fingertip(frame.size) for peak in peaks)
        if not self._diagnostics:
            return Sighting(tips)
        scale = (
            min(FINGER_PX / expected.width_px, MAX_INPUT_SIDE / max(search.window[2:]))
            if expected
            else 160 / max(frame.size)
        )
        heat = Look(self._network, frame.image, View.of(search.window, scale)).layer(self._channel)
        return Sighting(tips, skin=self._skin_layer(frame.image, search.window), heat=heat)

    def _peaks(self, frame: Frame, view: View) -> list[Peak]:
        return Look(self._network, frame.image, view).peaks(self._channel)

    def _find(self, frame: Frame, search: Search) -> list[Peak]:
        self._colour.forget()
        plans = STILL_SEARCHES if search.still else (SEARCHES[self._searches % len(SEARCHES)],)
        self._searches += 1
        views = [View.of(search.window, side / max(frame.size), quarters) for side, quarters in plans]
        peaks = [peak for view in views for peak in self._peaks(frame, view)]
        candidates = [group[0] for group in grouped(peaks, 1.0)][: 4 if search.still else 2]
        return self._best_checked(frame, candidates, STILL_START if search.still else START)

    def _best_checked(self, frame: Frame, candidates: Sequence[Peak], least: float) -> list[Peak]:
        checked = [
            self._checked(frame, peak, len(CHECKS))
            for peak in candidates
            if peak.confidence >= WORTH_CHECKING
        ]
        passed = [peak for peak in checked if peak and peak.confidence >= least]
        return sorted(passed, key=lambda peak: -peak.confidence)[:1]

    def _survey(self, frame: Frame, expected: Peak) -> list[Peak]:
        scale = min(FINGER_PX / expected.width_px, MAX_INPUT_SIDE / max(frame.size))
        peaks = self._peaks(frame, View.of(frame.box, scale))
        near = [peak for peak in peaks if expected.widths_to(peak.xy) < 3]
        followed = self._kept(
            frame, near or [expected._replace(confidence=WORTH_CHECKING)], expected, 3 * expected.width_px
        )
        to_beat = followed[0].confidence - 0.2 if followed else 0.0
        rivals = [peak for peak in peaks if peak not in near and peak.confidence > to_beat]
        return followed + self._best_checked(frame, rivals[:1], START)

    def _follow(self, frame: Frame, window: Box, expected: Peak) -> list[Peak]:
        reach_px = max(window.w, window.h) / 2
        if self._raised:
            reach_px = 4 * expected.width_px
        return self._kept(
            frame, self._peaks(frame, View.reaching(expected, reach_px, FOLLOW_SIZE)), expected, reach_px
        )

    def _kept(self, frame: Frame, peaks: Sequence[Peak], expected: Peak, reach_px: float) -> list[Peak]:
        if not peaks:
            return []
        best = max(
            peaks,
            key=lambda peak: peak.confidence / (1 + 2 * (math.dist(peak.xy, expected.xy) / reach_px) ** 2),
        )
        tip: Peak | None = self._with_outline(frame, best)
        if best.confidence < SURE or expected.widths_to(best.xy) > 3:
            tip = self._checked(frame, best, 2)
        if tip is None or tip.confidence < KEEP:
            return []
        return [
            tip._replace(width_px=expected.width_px + WIDTH_FOLLOWING * (tip.width_px - expected.width_px))
        ]

    def _checked(self, frame: Frame, tip: Peak, views: int) -> Peak | None:
        """Look again, facing the tip and at its own size. The confidence is the mean over the views."""
        found: list[Peak] = []
        for done, check in enumerate(CHECKS[:views], 1):
            peaks = self._peaks(frame, View.facing(tip, CHECK_SIZE, *check))
            found += [peak for peak in peaks if tip.widths_to(peak.xy) < 1.2][:1]
            if not found or (tip := pooled(found, done)).confidence < WORTH_CHECKING * 0.8:
                return None
        return self._with_outline(frame, tip)

    def _with_outline(self, frame: Frame, tip: Peak) -> Peak:
        fit = fit_outline(self._colour.probability(finger_patch(frame.image, tip)), tip)
        logit = _logit(tip.confidence) + CONTRAST_GAIN * fit.contrast + SKIN_GAIN * (fit.skin - SKIN_EVEN)
        share = REFINE * max(fit.contrast, 0.0)
        return tip._replace(
            x=tip.x + share * (fit.xy[0] - tip.x),
            y=tip.y + share * (fit.xy[1] - tip.y),
            confidence=1 / (1 + math.exp(-logit)),
        )

    def _skin_layer(self, image: Image, window: Box) -> Layer:
        small = cv2.resize(window.crop(image), (_MASK_SIDE, _MASK_SIDE))
        return Layer(cv2.convertScaleAbs(self._colour.probability(small), alpha=255), window)
