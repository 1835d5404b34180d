"""Composes training crops: real views, hands pasted on other scenes, and views with no finger."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import cv2
import numpy as np

from training.fingertips.augment import blended, dressed, filmed, recoloured, with_pole
from training.fingertips.framing import (
    Framing,
    outside_a_frame,
    view_of_anywhere,
    view_of_candidate,
    view_of_hand,
)
from training.fingertips.mining import Candidate, candidates
from training.fingertips.pasting import pasted
from training.fingertips.picture import (
    DIRECTION_X,
    DIRECTION_Y,
    EXTENDED,
    POINTER,
    Picture,
    Tips,
    X,
    Y,
    unlabel,
)
from vision.detectors.fused.network import HeatMapNetwork
from vision.frame import Image

# How often each kind of picture is drawn, in each of its three roles.
_REAL = {
    "worn": 0.12,
    "pinch": 0.24,
    "homes": 0.28,
    "signs": 0.2,
    "webcam": 0.12,
    "counting": 0.02,
    "arms": 0.02,
}
_PASTED = {
    "reaching": 0.37,
    "rendered": 0.22,
    "pinching": 0.14,
    "worn": 0.07,
    "signs": 0.11,
    "webcam": 0.05,
    "counting": 0.04,
}
_BACKDROP = {"places": 0.36, "things": 0.17, "shelves": 0.14, "homes": 0.13, "signs": 0.1, "surfaces": 0.1}
_MINED = {"places": 0.26, "things": 0.42, "homes": 0.23, "signs": 0.03, "webcam": 0.02, "pinch": 0.04}
_LONE = {"rendered": 0.5, "worn": 0.25, "signs": 0.15, "webcam": 0.1}
_PLAIN = {"surfaces": 0.5, "things": 0.25, "places": 0.25}
# How much of the supply is real views, pasted hands, lone fingers, backdrops and mined false tips.
# A search must miss nothing, and a second look must let nothing false pass.
_SEARCH_SHARES, _FACING_SHARES = (0.33, 0.3, 0.09, 0.08, 0.2), (0.28, 0.21, 0.06, 0.0, 0.45)
# A followed finger is nearly always there, and is mostly the wearer's own.
_FOLLOWING_SHARES = (0.4, 0.3, 0.08, 0.0, 0.22)
_FOLLOWED = _REAL | {"worn": 0.27, "pinch": 0.22, "homes": 0.18, "signs": 0.17}
_PINKER, _GREYER = np.array([0.5, -0.6, 1]), np.array([0.8, 0, -0.8])
_CANDIDATES_KEPT = 6000
_EDGE_SHARE, _DRESSED_SHARE, _POLE_SHARE = 0.1, 0.1, 0.25
_SKIN_COLOURED_SHARE, _CUT_OFF_SHARE = 0.15, 0.15  # of the mined false tips

# Grey levels between a tip and most of what lies round it, below which no outline is left to see.
_VISIBLE_CONTRAST = 6.0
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
        if (
            not colours[-1].any()
            or np.sort(np.abs(colours[:-1] - colours[-1]).max(axis=1))[len(_RING) // 2] < _VISIBLE_CONTRAST
        ):
            unlabel(tip)
    return tips


def _pointers(crop: Picture) -> list[tuple[complex, complex]]:
    """Each pointing tip, and its direction at the length of a finger's width."""
    tips = crop.aimed_pointers
    return [
        (complex(*tip[[X, Y]]), crop.finger_px * complex(*tip[[DIRECTION_X, DIRECTION_Y]])) for tip in tips
    ]


class CropMaker:
    """An endless, seeded supply of labelled square crops."""

    def __init__(
        self,
        pictures: Mapping[str, Sequence[Picture]],
        skin: Image,
        random: np.random.Generator,
        following: bool = False,
    ) -> None:
        """`skin` holds one BGR colour for each person. `following` gives the follower's mix."""
        self._real_kinds = _FOLLOWED if following else _REAL
        self._facing_shares = _FOLLOWING_SHARES if following else _FACING_SHARES
        self._random = random
        self._skin = skin
        self._candidates: list[Candidate] = []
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

    def _hand_colour(self, gloved_share: float = 0.08) -> Image:
        if self._random.random() < gloved_share:
            return self._random.uniform(20, 235, 3)
        colour = self._skin[self._random.integers(len(self._skin))] * self._random.uniform(0.7, 1.25)
        if self._random.random() < 0.2:  # before a warm scene, white balance turns skin grey
            colour += self._random.uniform(0.4, 1.1) * (colour.mean() - colour)
        if self._random.random() < 0.15:  # a pale hand in a shop's light
            colour = np.array([200.0, 200, 232]) * self._random.uniform(0.85, 1.1) + self._random.normal(
                0, 6, 3
            )
        return colour * (self._random.uniform(0.25, 0.6) if self._random.random() < 0.1 else 1)  # backlit

    def _real(self, framing: Framing) -> Picture:
        crop = view_of_hand(self._random, self._pick(self._any, self._real_kinds), framing)
        if crop.mask is None or not crop.mask.any() or self._random.random() < 0.5:
            return crop
        other_skin = recoloured(crop.image, crop.mask, self._hand_colour())
        return replace(crop, image=blended(crop.image, other_skin, crop.mask) * (crop.image > 0))

    def _backdrop(self, framing: Framing) -> Picture:
        return view_of_anywhere(self._random, self._pick(self._any, _BACKDROP), framing.side)

    def _pasted(self, framing: Framing) -> Picture:
        random = self._random
        below = view_of_anywhere(random, self._pick(self._any, _BACKDROP), framing.side, endless=True)
        hand = view_of_hand(random, self._pick(self._masked, _PASTED), framing, to_paste=True)
        colour = self._hand_colour()
        if random.random() < 0.08:  # camouflage
            colour = np.array(cv2.mean(below.image)[:3]) * random.choice([0.75, 1.3]) + random.normal(0, 7, 3)
        for tip, along in _pointers(hand)[:1]:
            if not len(below.tips) and random.random() < _POLE_SHARE:
                below = replace(below, image=with_pole(random, below.image, tip, along))
        crop = pasted(random, below, hand, colour, shadow_share=0.25)
        if random.random() < 0.25:
            crop.image[outside_a_frame(random, crop, (2.5, 16))] = 0
        return crop

    def _lone_finger(self, framing: Framing) -> Picture:
        """What is most like a stick: a finger that leaves the frame, or lies on wood as bright as itself."""
        random = self._random
        below = view_of_anywhere(random, self._pick(self._any, _PLAIN), framing.side, endless=True)
        near = framing._replace(finger_px=(max(framing.finger_px[0], 6), framing.finger_px[1]))
        hand = view_of_hand(random, self._pick(self._masked, _LONE), near, to_paste=True)
        colour = self._hand_colour(gloved_share=0)  # with no hand behind it, that would be a pen
        if random.random() < 0.4:
            wood = self._skin[random.integers(len(self._skin))] * random.uniform(0.5, 1.3)
            everything = np.full(below.image.shape[:2], 255, np.uint8)
            below = replace(below, image=recoloured(below.image, everything, wood, random.uniform(0.1, 0.4)))
            tint = _PINKER if random.random() < 0.6 else _GREYER
            colour = wood * random.uniform(0.8, 1.25) * (1 + random.uniform(0.06, 0.25) * tint)
        crop = pasted(random, below, hand, colour, shadow_share=0.7)
        crop.image[outside_a_frame(random, crop, (1.1, 7))] = 0
        return crop

    def _mined(self, framing: Framing) -> Picture:
        if not self._candidates:
            return self._backdrop(framing)
        picture, peak = self._candidates[self._random.integers(len(self._candidates))]
        crop = view_of_candidate(self._random, picture, peak, framing)
        if framing.facing and not len(picture.tips) and self._random.random() < _CUT_OFF_SHARE:
            crop.image[outside_a_frame(self._random, crop, (2, 7))] = 0
        if len(picture.tips) or self._random.random() > _SKIN_COLOURED_SHARE:
            return crop
        # Handles and bottles of a skin's colour are the likeliest false tips, and photos of them are few.
        spot = cv2.circle(np.zeros(picture.image.shape[:2], np.uint8), (int(peak.x), int(peak.y)), 2, 255, -1)
        skin = self._skin[self._random.integers(len(self._skin))]
        own = np.array(cv2.mean(picture.image, spot)[:3]) + 8
        tint = np.clip(skin / skin.mean() * own.mean() / own, 0.6, 1.6)
        return replace(crop, image=cv2.transform(crop.image, np.diag(tint)))

    def mine(self, network: HeatMapNetwork, views: int) -> int:
        """Add what this network mistakes for fingers to the supply, and count them."""
        found = list(candidates(self._random, network, lambda: self._pick(self._any, _MINED), views))
        self._candidates = [*self._candidates, *found][-_CANDIDATES_KEPT:]
        return len(found)

    def crop(self, framing: Framing) -> Picture:
        makers = (self._real, self._pasted, self._lone_finger, self._backdrop, self._mined)
        shares = self._facing_shares if framing.facing else _SEARCH_SHARES
        crop = makers[np.searchsorted(np.cumsum(shares), self._random.random() * 0.9999)](framing)
        outside = crop.image[..., 1] == 0
        if self._random.random() < _EDGE_SHARE:
            outside |= outside_a_frame(self._random, crop, (1.5, 9))
        image = crop.image
        for tip, along in _pointers(crop):
            if self._random.random() < _DRESSED_SHARE:
                image = dressed(self._random, image, tip, along)
        image = cv2.copyTo(np.maximum(filmed(self._random, image), 1), (~outside).view(np.uint8))
        mask = None if crop.mask is None else crop.mask * ~outside
        return Picture(image, crop.finger_px, _without_invisible(crop.tips, image, crop.finger_px), mask)
