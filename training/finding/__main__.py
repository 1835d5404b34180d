"""`python -m training.finding` prints the weights for vision/locating/odds.py, fitted on composed rooms."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from training.finding.scenes import household
from vision.locating.candidates import Scene, Template, candidates
from vision.locating.odds import Evidence
from vision.recognition.vectors import Vectors

_RIDGE = 3.0
Group = tuple[Vectors, bool]
"""The evidence of one search's right candidates, or of its wrong ones."""


def groups(data: Path, seed: int) -> Iterator[Group]:
    home = household(data, seed)
    things = [[Template(view) for view in thing.views] for thing in home.things]
    for picture, boxes in home.scenes:
        scene = Scene(picture)
        for number, templates in enumerate(things):
            found, box = candidates(scene, templates), boxes.get(number)
            right = np.array([bool(box and box.contains(each.corners.mean(axis=0))) for each in found])
            evidence = np.array([each.evidence for each in found])
            yield from ((evidence[right == side], side) for side in (True, False) if side in right)


def fit(found: list[Group]) -> tuple[Vectors, float]:
    """Logistic regression on the best candidate of each group, which is chosen anew as the weights change."""
    every = np.concatenate([evidence for evidence, _ in found])
    mean, spread = every.mean(axis=0), every.std(axis=0)
    rows = [np.c_[(evidence - mean) / spread, np.ones(len(evidence))] for evidence, _ in found]
    right, weights = np.array([side for _, side in found]), np.ones(len(mean) + 1)
    for _ in range(4):
        best, weights = np.array([own[(own @ weights).argmax()] for own in rows]), np.zeros_like(weights)
        for _ in range(12):
            chance = 1 / (1 + np.exp(-best @ weights))
            curvature = best.T * (chance * (1 - chance)) @ best + _RIDGE * np.eye(len(weights))
            weights -= np.linalg.solve(curvature, best.T @ (chance - right) + _RIDGE * weights)
    return weights[:-1] / spread, float(weights[-1] - weights[:-1] @ (mean / spread))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--households", type=int, default=10)
    args = parser.parse_args()
    if not (args.data / "objects").is_dir():
        parser.error(f"{args.data} holds no folder of objects")
    weights, bias = fit([group for seed in range(args.households) for group in groups(args.data, seed)])
    print(Evidence(*weights.round(2).tolist()), round(bias, 2))


if __name__ == "__main__":
    main()
