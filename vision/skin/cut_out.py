"""Grows a patch of skin into the whole hand, whatever its colour."""

import cv2
import numpy as np

from vision.frame import Box, Image
from vision.skin.mixture import colour_features, fit_mixture, log_density

# The rest of a hand is shaded quite unlike any one patch of it.
_PATCH_SPREAD = (0.15, 0.025, 0.025)
_SURROUNDINGS_SPREAD = (0.04, 0.012, 0.012)


def cut_out_hand(image: Image, patch: Box) -> Image:
    """A 0/1 mask of the thing that `patch` lies on. Colour gives a first guess, and GrabCut its edges."""
    inside = np.zeros(image.shape[:2], np.uint8)
    patch.crop(inside)[:] = 1
    far = cv2.distanceTransform(1 - inside, cv2.DIST_L2, 3)
    far = far >= min(patch.w, far.max() / 2)
    features = colour_features(image)
    own = log_density(fit_mixture(features[inside.ravel() > 0], 2, _PATCH_SPREAD), features)
    rest = log_density(fit_mixture(features[far.ravel()], 8, _SURROUNDINGS_SPREAD), features)
    guess = _joined_to(inside, (own > rest).reshape(inside.shape).astype(np.uint8))
    if guess.mean() > 0.95:  # GrabCut needs some background
        return guess
    marks = np.where(guess, cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
    marks[cv2.erode(inside, np.ones((3, 3), np.uint8)) > 0] = cv2.GC_FGD
    cv2.setRNGSeed(0)
    cv2.grabCut(image, marks, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 2, cv2.GC_INIT_WITH_MASK)
    return _joined_to(inside, marks & 1)


def _joined_to(seed: Image, mask: Image) -> Image:
    _, labels = cv2.connectedComponents(cv2.bitwise_or(mask, seed), connectivity=4)
    return (labels == labels[seed > 0][0]).astype(np.uint8)
