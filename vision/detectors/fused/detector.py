"""The fused detector: the network proposes, and further views, colour and outline confirm and refine."""

import math
from collections.abc import Sequence
from pathlib import Path

import cv2

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.judge import Judge, smallness_penalty
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import FINGER_PX, Channel, HeatMapNetwork
from vision.detectors.fused.outline import ROLES, finger_patch
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.raised import RaisedFingers
from vision.detectors.fused.view import View
from vision.detectors.fused.votes import grouped
from vision.frame import Box, Frame
from vision.skin.profile import SkinProfile, prior_profile

# The frame's longer side in input pixels, and its quarter turns. A video gets one of these a frame.
_SEARCHES = ((176, 0), (112, 0), (288, 0), (160, 2))
_STILL_SEARCHES = ((96, 0), (96, 2), (144, 0), (144, 1), (144, 2), (144, 3), (208, 0), (320, 0))
_CANDIDATES, _STILL_CANDIDATES = 2, 4
_LARGEST_INPUT_SIDE = 288
_FOLLOWING_SIZE = (48, 64)
# The confidence that it takes to be checked, to start a track, to go on with one, and to need no check.
_WORTH_CHECKING, _STARTS, _KEEPS, _SURE = 0.26, 0.56, 0.28, 0.52
_STARTS_IN_A_STILL = 0.6
_NEAR_WIDTHS = 3.0
_RIVAL_HANDICAP = 0.1  # a rival that is not nearly as strong as the followed tip is not worth checking
_WIDTH_FOLLOWING = 0.3  # the width sets the next view's scale, so its noise is smoothed
_MASK_SIDE = 96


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
        self._channel = Channel.POINTER if fingers == 1 else Channel.ANY_TIP
        self._judge = Judge(self._network, self._colour, self._channel)
        self._raised = RaisedFingers(self._network, self._judge) if fingers > 1 else None
        self._diagnostics = diagnostics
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
            # A whole hand's window often fills the frame though no finger is lost.
            peaks = self._follow(frame, search.window, expected) if self._raised else []
            peaks = peaks or self._look_round(frame, expected)
        else:
            peaks = self._follow(frame, search.window, expected)
        if peaks and peaks[0].confidence >= _SURE:
            self._colour.learn(finger_patch(frame.image, peaks[0]), ROLES, frame.t)
        if peaks and self._raised:
            peaks = [peaks[0], *self._raised.beside(frame.image, peaks[0], search.still)]
        tips = tuple(peak.fingertip(frame.size) for peak in peaks)
        if not self._diagnostics:
            return Sighting(tips)
        heat = Look(self._network, frame.image, self._plain_view(search.window, expected)).layer(
            self._channel
        )
        return Sighting(tips, skin=self._skin_layer(frame, search.window), heat=heat)

    def _peaks(self, frame: Frame, view: View) -> list[Peak]:
        return Look(self._network, frame.image, view).peaks(self._channel)

    @staticmethod
    def _plain_view(box: Box, finger: Peak | None) -> View:
        side = max(box.w, box.h)
        scale = FINGER_PX / finger.width_px if finger else _SEARCHES[0][0] / side
        return View.of(box, min(scale, _LARGEST_INPUT_SIDE / side))

    def _find(self, frame: Frame, search: Search) -> list[Peak]:
        self._colour.forget()
        plans = _STILL_SEARCHES if search.still else (_SEARCHES[self._searches % len(_SEARCHES)],)
        self._searches += 1
        views = [View.of(search.window, side / max(frame.size), quarters) for side, quarters in plans]
        peaks = [group[0] for group in grouped([p for view in views for p in self._peaks(frame, view)], 1.0)]
        if search.still:
            return self._newcomer(frame, peaks, _STILL_CANDIDATES, _STARTS_IN_A_STILL)
        return self._newcomer(frame, peaks, _CANDIDATES, _STARTS)

    def _newcomer(self, frame: Frame, peaks: Sequence[Peak], count: int, least: float) -> list[Peak]:
        """The best of the `count` likeliest peaks, if it passes its checks."""

        def worth(peak: Peak) -> float:
            return peak.confidence - smallness_penalty(frame.image, peak)

        likeliest = sorted(
            (peak for peak in peaks if worth(peak) >= _WORTH_CHECKING), key=worth, reverse=True
        )
        checked = filter(None, (self._judge.checked(frame.image, peak) for peak in likeliest[:count]))
        best = max(checked, key=worth, default=None)
        return [best._replace(confidence=worth(best))] if best and worth(best) >= least else []

    def _look_round(self, frame: Frame, expected: Peak) -> list[Peak]:
        """Search the whole frame at the finger's scale: for the finger, and for anything better."""
        peaks = self._peaks(frame, self._plain_view(frame.box, expected))
        near = [peak for peak in peaks if expected.widths_to(peak.xy) < _NEAR_WIDTHS]
        followed = self._kept(frame, near, expected, _NEAR_WIDTHS * expected.width_px)
        to_beat = followed[0].confidence - _RIVAL_HANDICAP if followed else 0.0
        rivals = [peak for peak in peaks if peak not in near and peak.confidence > to_beat]
        return followed + self._newcomer(frame, rivals, 1, _STARTS)

    def _follow(self, frame: Frame, window: Box, expected: Peak) -> list[Peak]:
        # With several fingers the window holds the whole hand, of which this follows one tip.
        reach_px = (_NEAR_WIDTHS + 1) * expected.width_px if self._raised else max(window.w, window.h) / 2
        peaks = self._peaks(frame, View.reaching(expected, reach_px, _FOLLOWING_SIZE))
        return self._kept(frame, peaks, expected, reach_px)

    def _kept(self, frame: Frame, peaks: Sequence[Peak], expected: Peak, reach_px: float) -> list[Peak]:
        """The peak that continues the track. The further from the prediction, the surer it must be."""

        def margin(peak: Peak) -> float:
            surprise = min(math.dist(peak.xy, expected.xy) / reach_px, 1.0)
            return peak.confidence - _KEEPS - surprise * (_STARTS - _KEEPS)

        pairs = [(self._judge.with_outline(frame.image, peak), peak) for peak in peaks[:3]]
        tip: Peak | None
        tip, unjudged = max(pairs, key=lambda pair: margin(pair[0]), default=(None, None))
        if tip is None or unjudged is None:
            tip = self._judge.checked(frame.image, expected._replace(confidence=_KEEPS), views=1)
        elif tip.confidence < _SURE:
            tip = self._judge.checked(frame.image, unjudged, views=1)
        if tip is None or margin(tip) < 0:
            return []
        return [
            tip._replace(width_px=expected.width_px + _WIDTH_FOLLOWING * (tip.width_px - expected.width_px))
        ]

    def _skin_layer(self, frame: Frame, window: Box) -> Layer:
        small = cv2.resize(window.crop(frame.image), (_MASK_SIDE, _MASK_SIDE))
        return Layer(cv2.convertScaleAbs(self._colour.probability(small), alpha=255), window)
