"""Judges whether a sample shows a hand, and if not, what the person should change."""

import math
from dataclasses import dataclass
from enum import Enum

import cv2
import numpy as np

from vision.detectors.detector import Search
from vision.detectors.fused.detector import FusedDetector
from vision.detectors.fused.network import FINDER_MULTIPLE, Channel, Networks
from vision.frame import Frame, Image
from vision.skin.mixture import Floats, colour_features
from vision.skin.pointing_hand import WORKING_SIDE_PX, pointing_candidates
from vision.skin.profile import prior_profile
from vision.skin.sample import HandSample, fit_profile

_MAX_HAND_SHARE = 0.7  # of the picture
# Well under what real hands give, because refusing one does more harm than a useless profile.
_MIN_EVIDENCE = 2.6
_SURE_HAND, _SOME_HAND = 0.6, 0.3  # by the network
_CLEAR_FINGER, _PERFECT_FINGER = 2.0, 5.0  # log odds
_CLEAN_LEAK = 0.035  # the share of the background that may be taken for the hand's colour
# These only choose the advice. Levels are those of the patch's brightest channel.
_DARK_LEVEL, _BURNT_LEVEL = 30, 252
_BLENDING_LEAK = 0.15
_NETWORK_SIDES_PX = (96, 160, 256)  # near, middling and far hands
_TIP_TO_PALM_WIDTHS = 4.5
_WIDEST_FINGER = 1 / 8  # of the picture: with the whole hand in view, anything wider is a fist on its arm
_HAND_REACH_PX = 110  # from the back of a near hand to its fingertips, at WORKING_SIDE_PX


class Problem(Enum):
    """Why a sample is of no use. The value is the cause and the remedy, fit to be spoken."""

    NO_HAND = "I see no hand in the marked area. Put the back of your hand there and point."
    NO_FINGER = "I see no pointing finger. Stretch out one finger, with the whole hand in view."
    TOO_DARK = "It is too dark to see a hand. Turn on a light."
    TOO_BRIGHT = "The marked area is plain white. Hold your hand there, out of direct light."
    BLENDS_IN = "Your hand is too like what is behind it. Try a background of another colour."


@dataclass(frozen=True)
class Verdict:
    problem: Problem | None
    pointing: bool = False
    """A finger is clearly stretched out. Furniture seldom passes this, even in many tries."""


class HandCheck:
    """Weighs shape, colour and the network. No one cue is needed, so fists and gloves pass too."""

    def __init__(self) -> None:
        self._networks = Networks()
        self._detector = FusedDetector()

    def hand_map(self, image: Image) -> Floats:
        """How much the finder takes each pixel for part of a hand, from 0 to 1."""
        size = image.shape[1], image.shape[0]
        logits = []
        for side_px in _NETWORK_SIDES_PX:
            blocks = (max(1, round(side_px * length / max(size) / FINDER_MULTIPLE)) for length in size)
            small = cv2.resize(image, [FINDER_MULTIPLE * n for n in blocks], interpolation=cv2.INTER_AREA)
            logits.append(cv2.resize(self._networks.finder(small)[Channel.HAND], size))
        return (1 + np.tanh(np.max(logits, axis=0) / 2)) / 2

    def judge(self, sample: HandSample) -> Verdict:
        patch = sample.patch.crop(sample.view.image)
        seen = float(sample.patch.crop(self.hand_map(sample.view.image)).mean())
        leak = 1.0
        if sample.mask.mean() <= _MAX_HAND_SHARE and len(sample.background):
            finger_score, leak = _finger_and_leak(sample)
            skin = prior_profile().probability(patch).mean() / 255
            # A thing of a colour that the background has none of may be a glove, or a hand in odd light.
            distinct = leak < _CLEAN_LEAK
            evidence = 6 * seen + skin + 0.15 * np.clip(finger_score, -1, 3) - 2 * leak + 1.2 * distinct
            # Furniture has finger-shaped corners, so the shape counts only where the network sees a hand.
            # It is less sure of a smooth glove, whose shape must be all the clearer.
            gloved = distinct and finger_score > _PERFECT_FINGER and seen > _SOME_HAND
            shaped = gloved or (finger_score > _CLEAR_FINGER and seen > _SURE_HAND)
            pointing = shaped or self._finger_leaves(sample)
            if pointing or evidence > _MIN_EVIDENCE:
                return Verdict(None, pointing)
        level = np.median(patch.max(axis=2))
        if level < _DARK_LEVEL:
            return Verdict(Problem.TOO_DARK)
        if level > _BURNT_LEVEL:
            return Verdict(Problem.TOO_BRIGHT)
        return Verdict(Problem.BLENDS_IN if seen > _SOME_HAND and leak > _BLENDING_LEAK else Problem.NO_HAND)

    def _finger_leaves(self, sample: HandSample) -> bool:
        """Whether the patch lies behind a fingertip that the default detector finds."""
        frame = Frame(sample.view.image)
        self._detector.reset()
        for tip in self._detector.detect(frame, Search(frame.box, still=True)).tips:
            if tip.width_px and tip.direction and tip.width_px < _WIDEST_FINGER * max(frame.size):
                palm = np.array(tip.xy) - _TIP_TO_PALM_WIDTHS * tip.width_px * np.array(tip.direction)
                return math.dist(palm, sample.patch.centre) < _TIP_TO_PALM_WIDTHS * tip.width_px
        return False


def _finger_and_leak(sample: HandSample) -> tuple[float, float]:
    """By the sample's own colours: the score of its best finger, and how much background passes."""
    profile = fit_profile([sample])
    zoom = WORKING_SIDE_PX / max(sample.view.size)
    image = cv2.resize(sample.view.image, None, fx=zoom, fy=zoom)
    features = colour_features(image)
    centre = zoom * sample.patch.centre[0], zoom * sample.patch.centre[1]
    scores = [
        each.score
        for each in pointing_candidates(profile.log_odds(features).reshape(image.shape[:2]), features)
        if cv2.pointPolygonTest(each.outline, centre, False) >= 0
        and math.dist(each.finger.end, centre) < _HAND_REACH_PX
    ]
    leak = (profile.log_odds(colour_features(sample.background)) > 0).mean()
    return max(scores, default=-math.inf), float(leak)
