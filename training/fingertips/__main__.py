"""Trains the finder's head, or the follower: `python -m training.fingertips finder`."""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch

from assets import asset_path
from training.fingertips.completing import add_directions
from training.fingertips.crops import CropMaker
from training.fingertips.finder import train_finder
from training.fingertips.fit import Schedule
from training.fingertips.follower import train_follower
from training.fingertips.pictures import training_pictures
from vision.detectors.fused.network import FINDER_FILE, FOLLOWER_FILE, load_finder

_MESH = Path("training/work/package/dist/profiles/generic-hand/right.glb")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=("finder", "follower"))
    parser.add_argument("--steps", type=int, required=True, help="batches")
    parser.add_argument("--rate", type=float, required=True, help="the highest learning rate")
    parser.add_argument("--minutes", type=float, default=np.inf, help="a limit, which costs repeatability")
    parser.add_argument("--settle", action="store_true", help="freeze the batch norms, for a last run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="the folder of data sets")
    parser.add_argument("--mesh", type=Path, default=_MESH, help="the rigged hand")
    parser.add_argument(
        "--out", type=Path, default=Path("training/work"), help="for weights and cached pictures"
    )
    parser.add_argument(
        "--start", type=Path, default=asset_path(FOLLOWER_FILE), help="the follower to go on from"
    )
    args = parser.parse_args()
    if not (args.data / "skin-colours.npz").is_file():
        raise SystemExit(f"{args.data} does not hold the data sets. Give their folder with --data.")
    if not args.mesh.is_file():
        raise SystemExit(f"{args.mesh} is missing. docs/model-card.md says how to fetch it.")
    if args.network == "follower" and not (args.out / FINDER_FILE).is_file():
        raise SystemExit(f"{args.out} holds no {FINDER_FILE} to teach the follower. Train the finder first.")

    # One thread keeps the order of sums, and so the weights, the same from run to run.
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.manual_seed(args.seed)
    random = np.random.default_rng(args.seed)
    skin = np.median(np.load(args.data / "skin-colours.npz")["bgr"], axis=1)
    pictures = training_pictures(args.data, args.mesh, skin, args.out / "pictures")
    if (args.out / FINDER_FILE).is_file():
        finder = load_finder(args.out / FINDER_FILE)
        for picture in pictures["pinch"]:
            add_directions(picture, finder)
    maker = CropMaker(pictures, skin, random, following=args.network == "follower")
    schedule = Schedule(args.steps, args.rate, args.minutes, args.settle)
    if args.network == "finder":
        train_finder(maker, random, schedule, args.out / FINDER_FILE)
    else:
        train_follower(maker, finder, args.start, random, schedule, args.out / FOLLOWER_FILE)


if __name__ == "__main__":
    main()
