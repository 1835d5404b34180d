"""Views of a hand, cut out of their backgrounds, and the profile that parts the two."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.skin.cut_out import cut_out_hand
from vision.skin.mixture import Mixture, Triple, colour_features, fit_mixture, weighted, widened
from vision.skin.profile import SkinProfile
from vision.skin.reduced import Reduced

_WORKING_SIDE_PX = 200
_SKIN_SPREAD, _BACKGROUND_SPREAD = (0.06, 0.012, 0.012), (0.04, 0.012, 0.012)
# A share of each mixture is blurred this much, for light that the samples did not show.
_SKIN_IN_OTHER_LIGHT, _BACKGROUND_IN_OTHER_LIGHT = (0.3, 0.04, 0.04), (0.2, 0.02, 0.02)
_OTHER_LIGHT_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class HandSample:
    """A reduced picture, the patch that was marked in it, and a 0/1 mask of what the patch lies on."""

    view: Reduced
    patch: Box
    mask: Image

    @classmethod
    def of(cls, image: Image, box: Box) -> "HandSample":
        view = Reduced.of(image, _WORKING_SIDE_PX)
        patch = view.box_from_frame(box)
        return cls(view, patch, cut_out_hand(view.image, patch))

    @property
    def skin(self) -> Image:
        return self.view.image[self.mask > 0]

    @property
    def background(self) -> Image:
        return self.view.image[cv2.dilate(self.mask, np.ones((3, 3), np.uint8)) == 0]


def fit_profile(samples: Sequence[HandSample]) -> SkinProfile:
    """The profile that parts these hands from their backgrounds."""
    skin = colour_features(np.concatenate([sample.skin for sample in samples]))
    background = colour_features(np.concatenate([sample.background for sample in samples]))
    return SkinProfile(
        _with_other_light(fit_mixture(skin, 4, _SKIN_SPREAD), _SKIN_IN_OTHER_LIGHT),
        _with_other_light(fit_mixture(background, 10, _BACKGROUND_SPREAD), _BACKGROUND_IN_OTHER_LIGHT),
    )


def _with_other_light(mixture: Mixture, spread: Triple) -> Mixture:
    return weighted(mixture, 1 - _OTHER_LIGHT_SHARE) + weighted(widened(mixture, spread), _OTHER_LIGHT_SHARE)
