"""Fits the general skin profile: `python -m training.skin_prior` rewrites `assets/skin-prior.json`."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

import cv2
import numpy as np

from vision.skin.mixture import colour_features, fit_mixture

# Brightness is widened most: it says more about the lamp than about the person.
SPREAD = (0.15, 0.015, 0.015)
SKIN_COMPONENTS = 5
BACKGROUND_COMPONENTS = 8
# Every fifth person is left out, for measuring.
HELD_OUT_EVERY = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    data = parser.parse_args().data
    random = np.random.default_rng(0)
    people = np.load(data / "skin-colours.npz")["bgr"]
    skin = np.delete(people, np.s_[::HELD_OUT_EVERY], axis=0).reshape(-1, 3)
    rooms = []
    for path in sorted(data.glob("stills/no-hand/*.jpg")):
        rooms.append(random.choice(np.asarray(cv2.imread(str(path))).reshape(-1, 3), 600))
    for path in sorted(data.glob("stills/produce/*/*.jpg")):
        rooms.append(random.choice(np.asarray(cv2.imread(str(path))).reshape(-1, 3), 20))
    # Walls, paper and shadows are near grey at every brightness, and fill most of a room.
    rooms.append(np.clip(random.uniform(0, 255, (5000, 1)) * random.normal(1, 0.04, (5000, 3)), 0, 255))
    background = np.concatenate(rooms).astype(np.uint8)
    fitted = {
        name: [
            asdict(part) for part in fit_mixture(colour_features(random.permutation(bgr)), count, SPREAD, 12)
        ]
        for name, bgr, count in (
            ("skin", skin, SKIN_COMPONENTS),
            ("background", background, BACKGROUND_COMPONENTS),
        )
    }
    rounded = json.loads(json.dumps(fitted), parse_float=lambda text: round(float(text), 6))
    (Path(__file__).parents[1] / "assets" / "skin-prior.json").write_text(json.dumps(rounded) + "\n")


if __name__ == "__main__":
    main()
