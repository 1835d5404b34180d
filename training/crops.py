"""Composes training crops: real views, hands pasted on other scenes, and views with no finger."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import cv2
import numpy as np

from training.augment import blended, filmed, motion_blurred, recoloured
from training.picture import DIRECTION_X, DIRECTION_Y, EXTENDED, POINTER, WIDTH, Picture, Tips, X, Y
from vision.detectors.fused.network import FINGER_PX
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
_REAL_SHARE, _PASTED_SHARE = 0.37, 0.40

# Seen from too far, a fist on its forearm has the shape of a finger. Such views teach that it is none.
_TOO_FAR_SHARE = 0.07
_TOO_FAR_FINGER_PX = (1.3, 2.3)
# Grey levels of spread about a tip below which no outline is left to see.
_VISIBLE_SPREAD = 4.0


def _without_invisible(tips: Tips, image: Image, finger_px: float) -> Tips:
    """Unlabel the tips that glare, gloom or camouflage has hidden: they would teach the network to guess."""
    tips = tips.copy()
    reach = round(finger_px)
    for tip in tips:
        column, row = np.clip(tip[[X, Y]], 0, len(image) - 1).astype(int)
        patch = image[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1]
        if cv2.meanStdDev(patch)[1].max() < _VISIBLE_SPREAD:
            tip[[POINTER, EXTENDED]] = np.where(tip[[POINTER, EXTENDED]] == 0, 0, np.nan)
    return tips


class CropMaker:
    """An endless, seeded supply of labelled square crops."""

    def __init__(
        self, pictures: Mapping[str, Sequence[Picture]], skin: Image, random: np.random.Generator
    ) -> None:
        """`skin` holds one BGR colour for each person."""
        self._random = random
        self._skin = skin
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

    def _view(
        self, picture: Picture, side: int, on_hand: bool, border: int = cv2.BORDER_REPLICATE
    ) -> Picture:
        random = self._random
        spread = 0.3 if on_hand else 0.5
        finger_px = FINGER_PX * float(np.exp(np.clip(random.normal(0, spread), -0.8, 0.8)))
        too_far = on_hand and random.random() < _TOO_FAR_SHARE
        if too_far:
            finger_px = random.uniform(*_TOO_FAR_FINGER_PX)
        zoom = finger_px / picture.finger_px
        size = np.array(picture.image.shape[1::-1])
        if on_hand and len(picture.tips):
            pointers = picture.tips[picture.tips[:, POINTER] == 1]
            choices = pointers if len(pointers) and random.random() < 0.8 else picture.tips
            anchor = choices[random.integers(len(choices)), [X, Y]]
            target = (
                random.uniform(0.06, 0.94, 2) * side
                if random.random() < 0.45
                else random.normal(0.5, 0.1, 2) * side
            )
        elif on_hand and picture.mask is not None:  # a fist
            rows, columns = np.nonzero(picture.mask[::4, ::4])
            chosen = random.integers(len(rows) // 2)
            anchor, target = (
                4.0 * np.array([columns[chosen], rows[chosen]]),
                random.uniform(0.2, 0.8, 2) * side,
            )
        else:
            margin = np.minimum(0.4 * side / zoom, size / 2)
            anchor, target = random.uniform(margin, size - margin + 1e-6), np.full(2, side / 2)
        angle = random.normal(0, 0.3) if random.random() < 0.5 else random.uniform(-np.pi, np.pi)
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        stretch = np.exp(random.normal(0, 0.08))
        linear = zoom * turn @ np.diag([random.choice([-1, 1]) * stretch, 1 / stretch])
        matrix = np.column_stack([linear, target - linear @ anchor])

        def warp(pixels: Image, mode: int) -> Image:
            # Twice the size, then halved: the same guard against aliasing as in the detector.
            doubled = 2 * matrix + [[0, 0, 0.5], [0, 0, 0.5]]
            large = cv2.warpAffine(pixels, doubled, (2 * side, 2 * side), borderMode=mode)
            return cv2.resize(large, (side, side), interpolation=cv2.INTER_AREA)

        tips = picture.tips.copy()
        tips[:, [X, Y]] = tips[:, [X, Y]] @ linear.T + matrix[:, 2]
        tips[:, [DIRECTION_X, DIRECTION_Y]] = tips[:, [DIRECTION_X, DIRECTION_Y]] @ linear.T / zoom
        tips[:, WIDTH] *= zoom
        if too_far:
            tips[:, [POINTER, EXTENDED]] = 0
        mask = None if picture.mask is None else warp(picture.mask, border)
        return Picture(warp(picture.image, border), finger_px, tips, mask)

    def _hand_colour(self) -> Image:
        if self._random.random() < 0.1:  # a glove
            return self._random.uniform(20, 235, 3)
        return self._skin[self._random.integers(len(self._skin))] * self._random.uniform(0.7, 1.25)

    def _real(self, side: int) -> Picture:
        crop = self._view(self._pick(self._any, _REAL), side, on_hand=True)
        if crop.mask is None or not crop.mask.any() or self._random.random() < 0.3:
            return crop
        other_skin = recoloured(crop.image, crop.mask, self._hand_colour())
        return Picture(blended(crop.image, other_skin, crop.mask), crop.finger_px, crop.tips, crop.mask)

    def _backdrop(self, side: int) -> Picture:
        crop = self._view(self._pick(self._any, _BACKDROP), side, on_hand=False)
        if len(crop.tips) or self._random.random() < 0.75:
            return crop
        everything = np.full((side, side), 255, np.uint8)
        return Picture(
            recoloured(crop.image, everything, self._hand_colour()), crop.finger_px, crop.tips, crop.mask
        )

    def _pasted(self, side: int) -> Picture:
        random = self._random
        below = self._backdrop(side)
        hand = self._view(self._pick(self._masked, _PASTED), side, on_hand=True, border=cv2.BORDER_CONSTANT)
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
        if below.mask is not None:
            mask = np.maximum(hand.mask, below.mask)
        else:  # scenery seldom holds a hand, and the mask only guides the colour model
            mask = None if len(behind) else hand.mask
        return Picture(image, hand.finger_px, np.vstack([behind, hand.tips]), mask)

    def crop(self, side: int) -> Picture:
        chance = self._random.random()
        make = (
            self._real
            if chance < _REAL_SHARE
            else self._pasted
            if chance < _REAL_SHARE + _PASTED_SHARE
            else self._backdrop
        )
        crop = make(side)
        image = filmed(self._random, crop.image)
        return Picture(image, crop.finger_px, _without_invisible(crop.tips, image, crop.finger_px), crop.mask)
