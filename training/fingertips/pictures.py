"""Gathers every kind of training picture, and keeps each kind on disk for the next run."""

import pickle
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from training.fingertips.completing import prefer_index_finger
from training.fingertips.drawn_scenery import drawn_scenery, shelves
from training.fingertips.people import bare_arms, people, simulated_arms
from training.fingertips.picture import Picture
from training.fingertips.real_pictures import hgr, ti1k, with_landmarks
from training.fingertips.rendering.hands import rendered_hand
from training.fingertips.rendering.rig import read_rig
from training.fingertips.scenery import everyday_things, places
from training.fingertips.split import is_held_out
from vision.frame import Image

_RENDERED_HANDS, _PINCHING_HANDS = 3500, 900
_DRAWN_SCENES = 700
_SMALL_SETS = ("subhih", "amharic", "lebanese-counting", "open-hands")


def training_pictures(data: Path, mesh: Path, skin: Image, cache: Path) -> dict[str, list[Picture]]:
    """All the pictures that are not held out, by kind."""
    rig = read_rig(mesh)
    pictures: dict[str, list[Picture]] = {}
    makers: dict[str, Callable[[np.random.Generator], Iterable[Picture]]] = {
        "places": lambda _: places(data),
        "things": lambda _: everyday_things(data),
        "worn": lambda _: with_landmarks(data / "clips" / "egogestar", pointing=True),
        "pinch": lambda _: ti1k(data),
        "counting": lambda _: hgr(data),
        "homes": lambda _: people(data, "hagrid"),
        "signs": lambda _: people(data, "webcam-signs"),
        "webcam": lambda _: [
            *with_landmarks(data / "clips" / "assorted", pointing=False),
            *(picture for name in _SMALL_SETS for picture in people(data, name)),
        ],
        "arms": lambda _: [*simulated_arms(data), *bare_arms(data)],
        "rendered": lambda random: (rendered_hand(random, rig, "rendered") for _ in range(_RENDERED_HANDS)),
        "pinching": lambda random: (rendered_hand(random, rig, "pinching") for _ in range(_PINCHING_HANDS)),
        "reaching": lambda random: (rendered_hand(random, rig, "reaching") for _ in range(_RENDERED_HANDS)),
        "surfaces": lambda random: (drawn_scenery(random, skin) for _ in range(_DRAWN_SCENES)),
        "shelves": lambda random: (shelves(random, pictures["things"]) for _ in range(_DRAWN_SCENES)),
    }
    cache.mkdir(parents=True, exist_ok=True)
    for kind, make in makers.items():
        file = cache / f"{kind}.pickle"
        if not file.exists():
            file.write_bytes(pickle.dumps(list(make(np.random.default_rng(zlib.crc32(kind.encode()))))))
        pictures[kind] = [each for each in pickle.loads(file.read_bytes()) if not is_held_out(each.scene)]
        for picture in pictures[kind]:
            prefer_index_finger(picture)
    return pictures
