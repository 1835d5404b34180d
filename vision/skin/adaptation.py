"""Keeps a colour model true while the light, the camera's exposure and the background change."""

from collections.abc import Iterator

import cv2
import numpy as np

from vision.frame import Image, Point
from vision.skin.fingers import Finger
from vision.skin.mixture import Floats, colour_features, fit_mixture
from vision.skin.profile import SkinProfile, prior_profile

_THUMBNAIL_SIZE = (24, 18)
# A smaller shift of the light than this is within any profile's own spread.
_NOTICEABLE_SHIFT = 0.05
# About what the colour of one patch changes by from frame to frame.
_SPREAD = (0.06, 0.015, 0.015)
_SKIN_COMPONENTS, _BACKGROUND_COMPONENTS = 3, 6
_MIN_PIXELS = 20


class AdaptiveColours:
    """A profile, and a model of the finger and its surroundings as they were last seen.

    The profile itself never changes, so a wrong lock can always be undone.
    """

    def __init__(self, profile: SkinProfile | None) -> None:
        self._profile = profile
        self._recent: SkinProfile | None = None
        self._hand: SkinProfile | None = None
        self._thumbnail: Floats | None = None
        self._shift = self._shift_when_learnt = np.zeros(3, np.float32)

    def follow_light(self, image: Image) -> None:
        """Take the next frame, and add the median change of its colours to the shift of the light."""
        thumbnail = colour_features(cv2.resize(image, _THUMBNAIL_SIZE))
        if self._thumbnail is not None:
            self._shift = self._shift + np.median(thumbnail - self._thumbnail, axis=0)
        self._thumbnail = thumbnail

    def recent_odds(self, features: Floats) -> Floats | None:
        """The log odds of skin as last learnt. They know only the background beside that finger."""
        return (
            self._recent.log_odds(features - (self._shift - self._shift_when_learnt))
            if self._recent
            else None
        )

    def fixed_odds(self, features: Floats) -> Iterator[Floats]:
        """The log odds of skin by the profile, with and without the change of light; the hand; the prior."""
        if self._profile:
            if np.abs(self._shift).max() > _NOTICEABLE_SHIFT:
                yield self._profile.log_odds(features - self._shift)
            yield self._profile.log_odds(features)
        if self._hand:
            yield self._hand.log_odds(features)
        yield prior_profile().log_odds(features)

    def learn_hand(self, image: Image, centre: Point, side_px: float) -> None:
        """Learn from a hand that was found by other means, for a light in which no profile knows it."""
        rows, columns = np.indices(image.shape[:2])
        sides_off = np.hypot(columns - centre[0], rows - centre[1]) / side_px
        features = colour_features(image)
        own, rest = (
            _where(sides_off < 0.25, features),
            _where((sides_off > 0.7) & (sides_off < 1.5), features),
        )
        if min(len(own), len(rest)) >= _MIN_PIXELS:
            self._hand = _fitted(own, rest)

    def forget(self) -> None:
        """Drop what was learnt from the last finger."""
        self._recent = None

    def learn(self, finger: Finger, blob: Image, features: Floats) -> None:
        """Learn from a finger, the mask of the blob that it is part of, and that picture's colours."""
        core = _along(finger, blob, 0, 1.5, 0.5)
        hand = cv2.bitwise_and(
            blob, cv2.max(_along(finger, blob, 0, 4, 1.3), _along(finger, blob, 5, 5.5, 4))
        )
        square = np.ones((3, 3), np.uint8)
        ahead = _along(finger, blob, -1.2, 1.5, 0.9)  # a tip that was missed must not become background
        beside = cv2.subtract(_along(finger, blob, 0, 1, 7), cv2.dilate(cv2.max(blob, ahead), square))
        own, rest = _where(cv2.erode(hand, square), features), _where(beside, features)
        if min(len(own), len(rest)) >= _MIN_PIXELS:
            own = np.concatenate([own[::2], _where(core, features)])  # the tip matters most
            self._recent = _fitted(own, rest)
            self._shift_when_learnt = self._shift


def _fitted(own: Floats, rest: Floats) -> SkinProfile:
    return SkinProfile(
        fit_mixture(own, _SKIN_COMPONENTS, _SPREAD, steps=1),
        fit_mixture(rest, _BACKGROUND_COMPONENTS, _SPREAD, steps=1),
    )


def _where(mask: Image, features: Floats) -> Floats:
    return features.compress(mask.ravel() > 0, axis=0)


def _along(finger: Finger, like: Image, start: float, end: float, thickness: float) -> Image:
    """A mask of a thick line down the finger from its pad. The three measures are in finger widths."""
    step = np.array(finger.direction) * finger.width_px
    first, last = (np.rint(finger.pad - step * widths).astype(int).tolist() for widths in (start, end))
    return cv2.line(np.zeros_like(like), first, last, 255, max(1, round(thickness * finger.width_px)))
