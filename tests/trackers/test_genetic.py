from itertools import pairwise

import numpy as np

from trackers.genetic import SearchEffort, evolve

TARGET = ((0.3, 4.2), (1.0, 0.0, 2.5))


def closeness(genes):
    return -float(np.abs(np.concatenate(genes) - np.concatenate(TARGET)).sum())


def test_the_search_finds_a_known_optimum_on_the_papers_grid():
    tried = []
    generations = list(evolve(lambda genes: tried.append(genes) or closeness(genes), (2, 3), SearchEffort()))
    assert generations[-1].best == TARGET
    assert all(a.fitness <= b.fitness for a, b in pairwise(generations))
    assert {gene for genes in tried for vector in genes for gene in vector} == {n / 10 for n in range(51)}


def test_it_stops_at_the_goal_or_when_it_saturates():
    fitnesses = [g.fitness for g in evolve(closeness, (2, 3), SearchEffort(goal=-0.5))]
    assert fitnesses[-1] >= -0.5 > fitnesses[-2]
    assert len(list(evolve(lambda _: 0.0, (2,), SearchEffort(patience=5)))) == 6


def test_the_seed_decides_the_result():
    def run(seed):
        return list(evolve(closeness, (2, 3), SearchEffort(10, 5, seed=seed)))

    assert run(1) == run(1) != run(2)
