"""The fused detector: the finder acquires a finger and settles doubts, and the follower does the rest."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import cv2

from vision.detectors.detector import Layer, Search, Sighting
from vision.detectors.fused.colour import AdaptiveColour
from vision.detectors.fused.finder import GLANCE, IN_A_STILL, IN_VIDEO, Finder
from vision.detectors.fused.network import FINDER_MULTIPLE, Channel, Networks
from vision.detectors.fused.outline import ROLES, Outline, finger_patch, with_outline
from vision.detectors.fused.outline_steps import OutlineSteps
from vision.detectors.fused.peak import Peak
from vision.detectors.fused.raised import RaisedFingers
from vision.detectors.fused.sweeps import MIDDLE, STILL_SWEEPS, Sweep, SweepSchedule
from vision.detectors.fused.trust import Trust
from vision.detectors.fused.view import View
from vision.frame import Box, Frame, Image
from vision.skin.profile import SkinProfile, prior_profile

# The finder's confidence that it takes to report a tip in a still, to start a track, and to go on with one.
_IN_A_STILL, _STARTS, _KEEPS = 0.55, 0.58, 0.24
_ANY_IN_A_STILL = 0.7  # more things look like some fingertip than like a pointing one
_SURE = 0.5  # below this, the follower always needs a second opinion
_VOUCHES = 0.42  # when the finder agrees as surely as this, the follower is trusted for a while
_SAME_TIP_WIDTHS = 1.0
_NEAR_WIDTHS = 4.0
_MOVED_WIDTHS, _LEAST_SKIN = 1.5, 0.15
_WIDTH_FOLLOWING = 0.18  # the width sets the next view's scale, so its noise is smoothed
_FOLLOWER_SIZE, _FOLLOWER_FINGER_PX = (48, 64), 8.4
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
        """`weights` is a folder of both networks' files, to use in place of the shipped ones."""
        self._networks = Networks(weights)
        self._colour = AdaptiveColour(profile or prior_profile())
        self._channel = Channel.POINTER if fingers == 1 else Channel.ANY_TIP
        self._finder = Finder(self._networks, self._channel)
        self._raised = RaisedFingers(self._finder, self._colour) if fingers > 1 else None
        self._schedule = SweepSchedule()
        self._diagnostics = diagnostics
        self._trust = Trust()
        self._steps = OutlineSteps(self._colour)
        self._first: Peak | None = None

    def reset(self) -> None:
        self._colour.forget()
        self._schedule.restart()
        self._trust.withdraw()
        self._steps.forget()
        if self._raised:
            self._raised.forget()

    def detect(self, frame: Frame, search: Search) -> Sighting:
        expected = Peak.of(search.expected)
        if expected and search.window != frame.box and (stepped := self._steps.step(frame, expected)):
            peaks = [stepped]
        else:
            peaks = self._by_networks(frame, search, expected)
        if peaks and self._raised:
            peaks = self._raised.of_hand(frame.image, peaks[0], search.still)
        tips = tuple(peak.fingertip(frame.size) for peak in peaks)
        if not self._diagnostics:
            return Sighting(tips)
        heat = self._finder.look(frame.image, Sweep(GLANCE.side).view(search.window))
        return Sighting(tips, skin=self._skin_layer(frame, search.window), heat=heat.layer(self._channel))

    def _by_networks(self, frame: Frame, search: Search, expected: Peak | None) -> list[Peak]:
        peaks = self._continue(frame, search.window, expected) if expected else self._acquire(frame, search)
        self._steps.forget()
        if peaks and peaks[0].confidence >= _SURE and not search.still:
            self._learn(frame, peaks[0])
        return peaks

    def _learn(self, frame: Frame, tip: Peak) -> None:
        patch = finger_patch(frame.image, tip)
        if self._may_learn(patch, tip):
            self._colour.learn(patch, ROLES, frame.t)
            if self._trust.is_whole(tip.confidence, frame.t):
                self._steps.start(patch, tip, frame.t)

    def _may_learn(self, patch: Image, tip: Peak) -> bool:
        """A colour unlike the profile's is learnt only once its tip has moved, or a pen would pass."""
        if self._colour.adapted:
            return True
        self._first = self._first or tip
        moved = self._first.widths_to(tip.xy) > _MOVED_WIDTHS
        return moved or Outline.of(self._colour, patch).inside > _LEAST_SKIN

    def _acquire(self, frame: Frame, search: Search) -> list[Peak]:
        self._colour.forget()
        self._trust.withdraw()
        self._first = None
        if not search.still:
            return self._newcomer(frame, self._schedule.due(frame))
        tips = self._finder.find(
            frame.image, [sweep.view(search.window) for sweep in STILL_SWEEPS], IN_A_STILL
        )
        return self._best(frame.image, tips, _ANY_IN_A_STILL if self._raised else _IN_A_STILL)

    def _newcomer(self, frame: Frame, sweeps: Iterable[Sweep], known: Peak | None = None) -> list[Peak]:
        tips = self._finder.find(frame.image, [sweep.view(frame.box) for sweep in sweeps], IN_VIDEO, known)
        return self._best(frame.image, tips, _STARTS)

    def _best(self, image: Image, tips: Iterable[Peak], least: float) -> list[Peak]:
        judged = sorted(
            (with_outline(self._colour, image, tip) for tip in tips), key=lambda tip: -tip.confidence
        )
        return [tip for tip in judged[:1] if tip.confidence >= least]

    def _continue(self, frame: Frame, window: Box, expected: Peak) -> list[Peak]:
        """The followed finger; and where the window is the whole frame, any other that is found there."""
        whole = window == frame.box
        # With several fingers the window holds the whole hand, of which this follows one tip.
        reach_px = _NEAR_WIDTHS * expected.width_px if whole or self._raised else max(window.w, window.h) / 2
        tip = self._follow(frame, expected, reach_px)
        if tip is None:
            return self._newcomer(frame, self._schedule.due(frame)) if whole else []
        self._schedule.restart()
        rivals = self._newcomer(frame, [MIDDLE], tip) if whole and not self._raised else []
        if tip.confidence < _SURE:  # its direction is a guess, and would turn the next view askew
            tip = tip._replace(dx=expected.dx, dy=expected.dy)
        return [tip.widened_from(expected, _WIDTH_FOLLOWING), *rivals]

    def _follow(self, frame: Frame, expected: Peak, reach_px: float) -> Peak | None:
        """One pass of the follower, and at most one of the finder."""
        view = View.reaching(expected, reach_px, _FOLLOWER_SIZE, _FOLLOWER_FINGER_PX)
        peaks = self._finder.followers_peaks(frame.image, view)
        followed = self._likeliest(frame.image, peaks, expected, reach_px)
        sure = followed if followed and followed.confidence >= _SURE else None
        if sure and self._trust.covers(sure.confidence, frame.t):
            return sure
        view = (
            GLANCE.at(sure)
            if sure
            else View.reaching(expected, reach_px, (GLANCE.side,) * 2, GLANCE.finger_px, FINDER_MULTIPLE)
        )
        found = self._likeliest(frame.image, self._finder.peaks(frame.image, view), expected, reach_px)
        self._trust.withdraw()
        if not (found and followed and found.widths_to(followed.xy) < _SAME_TIP_WIDTHS):
            return found
        if found.confidence >= _VOUCHES:
            self._trust.renew(frame.t)
        # Two networks put a tip a little apart, so the follower's place is kept, lest the tip jump.
        return (sure or found)._replace(
            confidence=max(found.confidence, (found.confidence + followed.confidence) / 2)
        )

    def _likeliest(self, image: Image, peaks: Sequence[Peak], expected: Peak, reach_px: float) -> Peak | None:
        """The peak that continues the track. The further from the prediction, the surer it must be."""

        def margin(peak: Peak) -> float:
            surprise = min(math.dist(peak.xy, expected.xy) / reach_px, 1.0)
            return peak.confidence - _KEEPS - surprise * (_STARTS - _KEEPS)

        best = max((with_outline(self._colour, image, peak) for peak in peaks[:3]), key=margin, default=None)
        return best if best and margin(best) >= 0 else None

    def _skin_layer(self, frame: Frame, window: Box) -> Layer:
        small = cv2.resize(window.crop(frame.image), (_MASK_SIDE, _MASK_SIDE))
        return Layer(cv2.convertScaleAbs(self._colour.probability(small), alpha=255), window)
