"""Gathers every kind of training picture."""

from pathlib import Path

import numpy as np

from training.drawn_hands import drawn_hand
from training.drawn_scenery import drawn_scenery
from training.picture import Picture
from training.real_pictures import real_pictures
from training.things import cut_outs, things_on_scenery
from vision.frame import Image

_DRAWN_HANDS = 4000
_DRAWN_SCENES = 1500
_SCENES_OF_THINGS = 2500


def all_pictures(data: Path, things_folder: Path, skin: Image, seed: int) -> dict[str, list[Picture]]:
    if not (things := cut_outs(things_folder)):
        raise SystemExit(f"{things_folder} holds no pictures. Install tuxpaint-stamps-default.")
    random = np.random.default_rng(seed)
    pictures = real_pictures(data)
    pictures["drawn"] = [drawn_hand(random) for _ in range(_DRAWN_HANDS)]
    pictures["drawn scenery"] = [drawn_scenery(random, skin) for _ in range(_DRAWN_SCENES)]
    backdrops = [*pictures["scenery"], *pictures["drawn scenery"][: len(pictures["scenery"])]]
    pictures["things"] = [things_on_scenery(random, things, backdrops) for _ in range(_SCENES_OF_THINGS)]
    return pictures
