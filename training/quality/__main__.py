"""`python -m training.quality` fits the rule for faults, and prints how it does on examples left out."""

import argparse
from pathlib import Path

import numpy as np

from assets import asset_path
from training.perceptron import fit_perceptron
from training.quality.scenes import Scenes
from training.quality.spoiling import photographed
from vision.networks.perceptron import Floats
from vision.quality.faults import FILE_NAME, Fault
from vision.quality.measures import measure

_CLASSES = (None, *Fault)
_SHARES = (0.55, 0.15, 0.1, 0.04, 0.1, 0.06)  # most pictures are good, and needless advice is tiresome


def examples(data: Path, count: int, seed: int) -> tuple[Floats, Floats]:
    random, scenes = np.random.default_rng(seed), Scenes(data)
    classes = random.choice(len(_CLASSES), count, p=_SHARES)
    rows = [measure(photographed(random, scenes.any(random), _CLASSES[index])) for index in classes]
    return np.array(rows), np.eye(len(_CLASSES), dtype=np.float32)[classes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--examples", type=int, default=9000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    rows, truth = examples(args.data, args.examples, args.seed)
    aside = len(rows) // 10
    rule = fit_perceptron(rows[aside:], truth[aside:], hidden=48, members=3, steps=5000, decay=0.1)
    found = rule.probabilities(rows[:aside]).argmax(axis=1)
    for index, fault in enumerate(_CLASSES):
        said = found[truth[:aside, index] > 0]
        print(f"{fault or 'good':10} named {np.mean(said == index):.2f}, any fault {np.mean(said > 0):.2f}")
    rule.save(asset_path(FILE_NAME))


if __name__ == "__main__":
    main()
