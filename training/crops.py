"""Composes training crops: real views, hands pasted on other scenes, and views with no finger."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from training.augment import blended, filmed, motion_blurred, recoloured
from training.framing import (
    beyond_an_edge,
    view_of_anywhere,
    view_of_candidate,
    view_of_hand,
    view_of_lone_finger,
)
from training.mining import Candidate, candidates
from training.picture import EXTENDED, POINTER, Picture, Tips, X, Y, unlabel
from vision.detectors.fused.network import HeatMapNetwork
from vision.frame import Image

# How often each kind of picture is drawn, in each of its three roles.
_REAL = {"worn": 0.42, "pinch": 0.36, "webcam": 0.16, "counting": 0.06}
_PASTED = {"drawn": 0.48, "worn": 0.28, "counting": 0.14, "webcam": 0.10}
_BACKDROP = {
    "scenery": 0.24,
    "things": 0.26,
    "drawn scenery": 0.12,
    "worn": 0.13,
    "pinch": 0.11,
    "webcam": 0.14,
}
_MINED = {"scenery": 0.22, "things": 0.3, "drawn scenery": 0.1, "worn": 0.1, "pinch": 0.16, "webcam": 0.12}
_LONE = {"drawn": 0.35, "worn": 0.55, "counting": 0.1}
_PLAIN = {"drawn scenery": 0.55, "things": 0.2, "scenery": 0.25}
_PINKER, _GREYER = np.array([0.5, -0.6, 1]), np.array([0.8, 0, -0.8])
_MINED_VIEWS = 1000
_CANDIDATES_KEPT = 5000
_EDGE_SHARE = 0.1

# Grey levels between a tip and most of what lies round it, below which no outline is left to see.
_VISIBLE_CONTRAST = 9.0
_RING = np.exp(2j * np.pi * np.arange(12) / 12)


def _without_invisible(tips: Tips, image: Image, finger_px: float) -> Tips:
    """Unlabel the tips that glare, gloom or camouflage has hidden: they would teach the network to guess."""
    tips = tips.copy()
    for tip in tips:
        if 1 not in (tip[POINTER], tip[EXTENDED]):
            continue
        points = complex(tip[X], tip[Y]) + np.append(finger_px * _RING, 0)
        rows, columns = np.clip(np.rint([points.imag, points.real]), 0, len(image) - 1).astype(int)
        colours = image[rows, columns].astype(int)
        if np.sort(np.abs(colours[:-1] - colours[-1]).max(axis=1))[len(_RING) // 2] < _VISIBLE_CONTRAST:
            unlabel(tip)
    return tips


class Shares(NamedTuple):
    """How much of the supply each kind of crop makes up."""

    real: float
    pasted: float
    backdrop: float
    mined: float
    lone_finger: float


class CropMaker:
    """An endless, seeded supply of labelled square crops."""

    def __init__(
        self,
        pictures: Mapping[str, Sequence[Picture]],
        skin: Image,
        random: np.random.Generator,
        shares: Shares,
    ) -> None:
        """`skin` holds one BGR colour for each person."""
        self._random = random
        self._skin = skin
        self._limits = np.cumsum(shares)
        self._candidates: list[Candidate] = []
        for group in pictures.values():
            for picture in group:
                np.maximum(picture.image, 1, out=picture.image)  # 0 is kept for what is outside the frame
        self._any = {kind: self._by_scene(group) for kind, group in pictures.items()}
        self._masked = {
            kind: self._by_scene([p for p in pictures[kind] if p.mask is not None]) for kind in _PASTED
        }

    @staticmethod
    def _by_scene(pictures: Sequence[Picture]) -> list[list[Picture]]:
        """Scenes, each listed by the square root of its size, so that long clips do not crowd others out."""
        scenes = defaultdict(list)
        for picture in pictures:
            scenes[picture.scene].append(picture)
        return [scene for scene in scenes.values() for _ in range(round(len(scene) ** 0.5))]

    def _pick(self, pools: Mapping[str, list[list[Picture]]], shares: Mapping[str, float]) -> Picture:
        kind = list(shares)[
            int(np.searchsorted(np.cumsum(list(shares.values())), self._random.random() * 0.9999))
        ]
        scene = pools[kind][self._random.integers(len(pools[kind]))]
        return scene[self._random.integers(len(scene))]

    def _hand_colour(self) -> Image:
        if self._random.random() < 0.1:  # a glove
            return self._random.uniform(20, 235, 3)
        colour = self._skin[self._random.integers(len(self._skin))] * self._random.uniform(0.7, 1.25)
        if self._random.random() < 0.2:  # before a warm scene, white balance turns skin grey
            colour += self._random.uniform(0.4, 1.1) * (colour.mean() - colour)
        return colour * (self._random.uniform(0.25, 0.6) if self._random.random() < 0.1 else 1)  # backlit

    def _real(self, side: int) -> Picture:
        crop = view_of_hand(self._random, self._pick(self._any, _REAL), side)
        if crop.mask is None or not crop.mask.any() or self._random.random() < 0.3:
            return crop
        other_skin = recoloured(crop.image, crop.mask, self._hand_colour())
        return Picture(blended(crop.image, other_skin, crop.mask), crop.finger_px, crop.tips, crop.mask)

    def _backdrop(self, side: int) -> Picture:
        return self._sometimes_skin_coloured(
            view_of_anywhere(self._random, self._pick(self._any, _BACKDROP), side)
        )

    def _sometimes_skin_coloured(self, crop: Picture) -> Picture:
        if len(crop.tips) or self._random.random() < 0.75:
            return crop
        everything = np.full(crop.image.shape[:2], 255, np.uint8)
        return Picture(
            recoloured(crop.image, everything, self._hand_colour()), crop.finger_px, crop.tips, crop.mask
        )

    def _pasted(self, side: int) -> Picture:
        random = self._random
        below = self._backdrop(side)
        hand = view_of_hand(random, self._pick(self._masked, _PASTED), side)
        assert hand.mask is not None
        colour = self._hand_colour()
        if random.random() < 0.12:  # camouflage
            colour = np.array(cv2.mean(below.image)[:3]) * random.choice([0.75, 1.3]) + random.normal(0, 7, 3)
        skin = recoloured(hand.image, hand.mask, np.clip(colour, 6, 250), random.uniform(0.7, 1.3))
        backdrop = below.image
        if random.random() < 0.3:  # the hand's shadow
            shift = np.column_stack([np.eye(2), random.normal(0, 6, 2)])
            shadow = cv2.blur(cv2.warpAffine(hand.mask, shift, (side, side)), (5, 5))
            backdrop = blended(
                backdrop, cv2.convertScaleAbs(backdrop, alpha=random.uniform(0.55, 0.9)), shadow
            )
        image = blended(backdrop, skin, hand.mask)
        if random.random() < 0.12:  # a fast hand before a still scene
            image = blended(
                image, motion_blurred(random, image), cv2.dilate(hand.mask, np.ones((7, 7), np.uint8))
            )
        behind = below.tips.copy()
        columns, rows = np.clip(behind[:, [X, Y]], 0, side - 1).astype(int).T
        covered = cv2.dilate(hand.mask, np.ones((7, 7), np.uint8))[rows, columns] > 0
        behind[np.ix_(covered, [POINTER, EXTENDED])] = np.nan
        mask: Image | None
        if below.mask is not None:
            mask = np.maximum(hand.mask, below.mask)
        else:  # scenery seldom holds a hand, and the mask only guides the colour model
            mask = None if len(behind) else hand.mask
        return Picture(image, hand.finger_px, np.vstack([behind, hand.tips]), mask)

    def _lone_finger(self, side: int) -> Picture:
        """What is most like a stick: a finger that leaves the frame, or lies on wood as bright as itself."""
        random = self._random
        below = self._sometimes_skin_coloured(view_of_anywhere(random, self._pick(self._any, _PLAIN), side))
        hand = view_of_lone_finger(random, self._pick(self._masked, _LONE), side)
        assert hand.mask is not None
        backdrop, colour = below.image, self._hand_colour()
        if random.random() < 0.55:
            wood = self._skin[random.integers(len(self._skin))] * random.uniform(0.5, 1.2)
            backdrop = recoloured(
                backdrop, np.full((side, side), 255, np.uint8), wood, random.uniform(0.1, 0.3)
            )
            backdrop[below.image == 0] = 0
            tint = _PINKER if random.random() < 0.6 else _GREYER
            colour = wood * random.uniform(0.8, 1.25) * (1 + random.uniform(0.1, 0.25) * tint)
        skin = recoloured(hand.image, hand.mask, np.clip(colour, 6, 250), random.uniform(0.6, 1.2))
        image = blended(backdrop, skin, hand.mask)
        image[beyond_an_edge(random, hand, most_widths=9)] = 0
        return Picture(image, hand.finger_px, hand.tips, hand.mask)

    def _mined(self, side: int) -> Picture:
        if not self._candidates:
            return self._backdrop(side)
        picture, peak = self._candidates[self._random.integers(len(self._candidates))]
        return self._sometimes_skin_coloured(view_of_candidate(self._random, picture, peak, side))

    def mine(self, network: HeatMapNetwork) -> None:
        """Add what this network mistakes for fingers to the supply."""
        found = candidates(self._random, network, lambda: self._pick(self._any, _MINED), _MINED_VIEWS)
        self._candidates = [*self._candidates, *found][-_CANDIDATES_KEPT:]

    def crop(self, side: int) -> Picture:
        makers = (self._real, self._pasted, self._backdrop, self._mined, self._lone_finger)
        crop = makers[np.searchsorted(self._limits, self._random.random() * 0.9999)](side)
        outside = cv2.inRange(crop.image, (0, 0, 0), (0, 0, 0)) > 0
        if self._random.random() < _EDGE_SHARE:
            outside |= beyond_an_edge(self._random, crop, most_widths=5.5)
        image = np.maximum(filmed(self._random, crop.image), 1)
        image[outside] = 0
        mask = None if crop.mask is None else crop.mask * ~outside
        return Picture(image, crop.finger_px, _without_invisible(crop.tips, image, crop.finger_px), mask)
