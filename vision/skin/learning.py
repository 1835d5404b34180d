"""Learns a skin profile from pictures in which a box marks a patch of the hand."""

from collections.abc import Sequence

import cv2
import numpy as np

from vision.errors import VisionError
from vision.frame import Box, Image
from vision.skin.mixture import colour_features, log_density, weighted, widened, fit_mixture
from vision.skin.profile import SkinProfile
from vision.skin.reduced import Reduced

WORKING_SIDE_PX = 200
SK = (0.06, 0.012, 0.012)
BG = (0.04, 0.012, 0.012)
WIDE = (0.3, 0.04, 0.04)
WS = 0.3
WIDEB = (0.2, 0.02, 0.02)
PATCH = (0.15, 0.025, 0.025)


def cut_out_hand(image: Image, patch: Box) -> Image:
    features = colour_features(image)
    inside = np.zeros(image.shape[:2], np.uint8)
    patch.crop(inside)[:] = 1
    own = log_density(fit_mixture(features[inside.ravel() > 0], 2, PATCH), features)
    far = cv2.distanceTransform(1 - inside, cv2.DIST_L2, 3)
    rest = log_density(fit_mixture(features[far.ravel() > patch.w], 8, BG), features)
    like = (own > rest).reshape(inside.shape).astype(np.uint8)
    hand = _touching(like, inside)
    marks = np.where(hand, cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
    marks[cv2.erode(inside, np.ones((3, 3), np.uint8)) > 0] = cv2.GC_FGD
    cv2.setRNGSeed(0)
    cv2.grabCut(image, marks, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 2, cv2.GC_INIT_WITH_MASK)
    return _touching(marks & 1, inside)


def _touching(mask: Image, seed: Image) -> Image:
    _, labels = cv2.connectedComponents(mask | seed, connectivity=4)
    return (labels == labels[seed > 0][0]).astype(np.uint8)


def learn_profile(samples: Sequence[tuple[Image, Box]]) -> SkinProfile:
    skin, background = [], []
    for image, box in samples:
        view = Reduced.of(image, WORKING_SIDE_PX)
        hand = cut_out_hand(view.image, view.box_from_frame(box))
        if hand.mean() > 0.7:
            raise VisionError("There is no hand in the marked area. Hold your hand there and try again.")
        skin.append(view.image[hand > 0])
        background.append(view.image[cv2.dilate(hand, np.ones((3, 3), np.uint8)) == 0])
    own = fit_mixture(colour_features(np.concatenate(skin)), 4, SK)
    rest = fit_mixture(colour_features(np.concatenate(background)), 10, BG)
    return SkinProfile(
        weighted(own, 1 - WS) + weighted(widened(own, WIDE), WS), rest + weighted(widened(rest, WIDEB), 0.2)
    )
