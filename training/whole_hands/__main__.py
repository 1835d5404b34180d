"""`python -m training.whole_hands` writes `assets/whole-hands.onnx`. It needs PyTorch."""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch

from training.whole_hands.examples import examples
from training.whole_hands.head import export, trained_head
from vision.detectors.eigenhand.spotter import HEAD_FILE, trunk_planes

_ROW = [("fine", "f2", (112, 10, 10)), ("coarse", "f2", (192, 5, 5)), ("maps", "f4", (5, 10, 10))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--out", type=Path, default=Path("assets", HEAD_FILE))
    args = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(0)
    crops = examples(args.data, np.random.default_rng(0))
    # One block: thousands of small arrays, kept between the trunk's large ones, make the heap grow by 20 GB.
    rows = np.fromiter(((*(each[0] for each in trunk_planes(crop)), maps) for crop, maps in crops), _ROW)
    print(f"{len(rows)} crops", flush=True)
    export(trained_head(*(torch.from_numpy(rows[name].copy()) for name, *_ in _ROW)), args.out)


if __name__ == "__main__":
    main()
