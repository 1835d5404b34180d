"""The genetic search of Dominguez 2006, figures 9 and 10.

A chromosome is a few vectors of different kinds, such as M, Ef and Eg. Each gene lies between 0 and 5, in
steps of 0.1. The best chromosomes are replicated. Other children come from two fit parents, by crossover
within each kind or else by mutation.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trackers.motion_model import Vector

Chromosome = tuple[Vector, ...]
_Tenths = NDArray[np.int64]

_LARGEST_TENTHS = 50
_REPLICATED_SHARE = 0.1
_TOURNAMENT = 3  # a parent is the fittest of this many
_CROSSOVER_CHANCE = 0.5
_MUTATION_CHANCE = 0.2  # a gene
_SMALLEST_GAIN = 1e-4  # a hundredth of a percent of MSE is not progress


@dataclass(frozen=True)
class SearchEffort:
    """How long to search."""

    population: int = 100
    generations: int = 100
    patience: int = 30
    """The search has saturated after this many generations with no gain."""
    goal: float | None = None
    """Stop once the fitness reaches this."""
    seed: int = 0


@dataclass(frozen=True)
class Generation:
    """The best chromosome so far."""

    best: Chromosome
    fitness: float


def _random_genes(random: np.random.Generator, shape: tuple[int, ...]) -> _Tenths:
    """Small values come more often: genes act as factors, so 0.1 and 0.2 differ as much as 2.5 and 5."""
    return ((_LARGEST_TENTHS + 2) ** random.random(shape)).astype(np.int64) - 1


def _mutated(random: np.random.Generator, parents: _Tenths) -> _Tenths:
    """A mutating gene either takes any value, or moves a little."""
    nudged = np.clip(parents + random.choice([-3, -1, 1, 3], parents.shape), 0, _LARGEST_TENTHS)
    changed = np.where(random.random(parents.shape) < 0.5, nudged, _random_genes(random, parents.shape))
    return np.where(random.random(parents.shape) < _MUTATION_CHANCE, changed, parents)


def _crossed(random: np.random.Generator, heads: _Tenths, tails: _Tenths, kinds: Sequence[int]) -> _Tenths:
    """Splice each vector of one parent to the same kind of vector of the other, at a random point."""
    from_head = [np.arange(length) < random.integers(0, length + 1, (len(heads), 1)) for length in kinds]
    return np.where(np.hstack(from_head), heads, tails)


def _offspring(random: np.random.Generator, ranked: _Tenths, kinds: Sequence[int]) -> _Tenths:
    kept = max(1, round(_REPLICATED_SHARE * len(ranked)))
    count = len(ranked) - kept
    first, second = ranked[random.integers(0, len(ranked), (2, count, _TOURNAMENT)).min(axis=2)]
    crosses = random.random((count, 1)) < _CROSSOVER_CHANCE
    children = np.where(crosses, _crossed(random, first, second, kinds), _mutated(random, first))
    return np.vstack([ranked[:kept], children])


def evolve(
    fitness: Callable[[Chromosome], float], kinds: Sequence[int], effort: SearchEffort
) -> Iterator[Generation]:
    """Yield each generation's best, until the goal, saturation or the last generation.

    `kinds` gives the length of each vector. The first population holds the chromosome of all zeros, so
    the result is never worse than that.
    """
    random = np.random.default_rng(effort.seed)
    ends = np.cumsum(kinds).tolist()
    known: dict[bytes, float] = {}

    def chromosome(tenths: _Tenths) -> Chromosome:
        genes = (tenths / 10).tolist()
        return tuple(tuple(genes[end - length : end]) for length, end in zip(kinds, ends, strict=True))

    def score(tenths: _Tenths) -> float:
        key = tenths.tobytes()
        if key not in known:
            known[key] = fitness(chromosome(tenths))
        return known[key]

    population = _random_genes(random, (effort.population, sum(kinds)))
    population[0] = 0
    record, stalled = -np.inf, 0
    for _ in range(effort.generations):
        # Twins are dropped, or the best would fill the population with copies of itself.
        distinct = np.unique(population, axis=0)
        fresh = _random_genes(random, (effort.population - len(distinct), sum(kinds)))
        ranked = np.array(sorted([*distinct, *fresh], key=score, reverse=True))
        best = score(ranked[0])
        yield Generation(chromosome(ranked[0]), best)
        record, stalled = (best, 0) if best > record + _SMALLEST_GAIN else (record, stalled + 1)
        if stalled >= effort.patience or (effort.goal is not None and best >= effort.goal):
            return
        population = _offspring(random, ranked, kinds)
