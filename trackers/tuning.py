"""Makes a motion model from recorded paths: Mehra's test for Q and R, then the genetic searches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trackers.errors import TrackerError
from trackers.genetic import Chromosome, Generation, SearchEffort, evolve
from trackers.motion_model import PAPER_KALMAN, FilterDesign, MotionModel, Perturbation
from trackers.replay import Replay
from trackers.trajectory import Trajectory
from trackers.whiteness import whitest_design

SEARCHES = ("robust", "robust-cv", "kalman-tuned")
MAX_STEPS = 20_000  # many times what a dozen genes need; more would only take longer

Progress = Callable[[str, Generation], None]
"""Called after each generation, with the name of the search."""


@dataclass(frozen=True)
class SearchSpace:
    """The length of each kind of vector, and the filter that a chromosome stands for."""

    kinds: tuple[int, ...]
    design: Callable[[Chromosome], FilterDesign]


def perturbation_space(kalman: FilterDesign, per_axis: bool) -> SearchSpace:
    """M, Ef and Eg, around a Kalman filter's Q and R.

    Two groups of genes stay 0. The filter sees M only through HM, so M's other entries do nothing. A
    position entry in Ef would pull a resting finger toward the centre; the papers' models have none either.
    """
    positions = 1 if per_axis else 2
    length = positions * len(kalman.q)

    def design(genes: Chromosome) -> FilterDesign:
        m, ef, eg = genes
        model = Perturbation(m + (0.0,) * (length - positions), (0.0,) * positions + ef, eg, per_axis)
        return replace(kalman, perturbation=model)

    return SearchSpace((positions, length - positions, length), design)


def _noise_design(genes: Chromosome) -> FilterDesign:
    """Genes 0 to 5 span the same ratios of Q to R as Mehra's grid, 0.001 to 1,000."""
    return FilterDesign(tuple(float(f"{10 ** (1.2 * gene - 3):.3g}") for gene in genes[0]), 1.0)


def search(
    replay: Replay, space: SearchSpace, effort: SearchEffort, report: Callable[[Generation], None]
) -> FilterDesign:
    """The fittest design. Fitness is the mean, over paths, of the share of `PAPER_KALMAN`'s MSE it removes.

    Each path counts alike, so neither its units nor one wild detection can decide the result.
    """
    baseline = replay.mse(PAPER_KALMAN)

    def fitness(genes: Chromosome) -> float:
        return 1 - float(np.mean(replay.mse(space.design(genes)) / baseline))

    for generation in evolve(fitness, space.kinds, effort):
        report(generation)
    return space.design(generation.best)


def training_paths(paths: Sequence[Trajectory], seed: int) -> list[Trajectory]:
    """The paths that move, or a random choice of them with `MAX_STEPS` steps in all."""
    chosen, room = [], MAX_STEPS
    for index in np.random.default_rng(seed).permutation(len(paths)):
        path = paths[index]
        part = Trajectory(path.name, path.t[: room + 1], path.xy[: room + 1])
        if np.ptp(part.xy, axis=0).any():
            chosen.append(part)
            room -= len(part.t) - 1
    if not chosen:
        raise TrackerError("No path moves, so there is nothing to tune on. Record a moving fingertip.")
    return chosen


def tune_motion(
    replay: Replay, effort: SearchEffort, progress: Progress, per_axis: bool = True
) -> MotionModel:
    """Run every search in `SEARCHES`, each with the same effort."""
    kalman, kalman_cv = whitest_design(replay, 6), whitest_design(replay, 4)

    def best(name: str, space: SearchSpace) -> FilterDesign:
        return search(replay, space, effort, lambda generation: progress(name, generation))

    return MotionModel(
        robust=best("robust", perturbation_space(kalman, per_axis)),
        kalman=kalman,
        robust_cv=best("robust-cv", perturbation_space(kalman_cv, per_axis)),
        kalman_cv=kalman_cv,
        kalman_tuned=best("kalman-tuned", SearchSpace((3,), _noise_design)),
    )
