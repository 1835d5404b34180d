"""Draws libraries from the sets, and measures the cues of every question put to them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vision.recognition.cues import measure_cues, shortlist
from vision.recognition.features import Features
from vision.recognition.keypoints import shared_keypoints
from vision.recognition.vectors import Vectors

_SMALL_LIBRARY, _DRAWS = 10, 2
_UNTAUGHT_ASKED = 10  # objects; more would only repeat the same question


@dataclass(frozen=True, eq=False)
class Described:
    group: str
    name: str
    views: list[Features]
    queries: list[Features]


@dataclass(frozen=True, eq=False)
class Trial:
    group: str
    regime: str
    truth: str | None
    """None if the thing was not taught."""
    cues: dict[str, Vectors]


class _Asker:
    def __init__(self) -> None:
        self._counts: dict[tuple[int, int], float] = {}

    def _count(self, query: Vectors, view: Vectors) -> float:
        if (key := (id(query), id(view))) not in self._counts:
            self._counts[key] = shared_keypoints(query, view)
        return self._counts[key]

    def ask(
        self, regime: str, library: Mapping[str, Sequence[Features]], items: Sequence[Described]
    ) -> Iterator[Trial]:
        names = [name for name, own in library.items() for _ in own]
        views = [view for own in library.values() for view in own]
        gists = np.stack([view.gist for view in views])
        for item in items:
            for query in item.queries:
                chosen = {
                    name: [views[k] for k in own]
                    for name, own in shortlist(names, gists @ query.gist).items()
                }
                truth = item.name if item.name in library else None
                yield Trial(item.group, regime, truth, measure_cues(query, chosen, self._count))


def draw_trials(items: Sequence[Described], seed: int) -> Iterator[Trial]:
    """Small libraries of each set, from all views and from one; and large libraries of all of `many`."""
    random, asker = np.random.default_rng(seed), _Asker()
    for group in sorted({item.group for item in items}):
        own = [item for item in items if item.group == group]
        size = min(_SMALL_LIBRARY, len(own) - 3)
        regimes = (
            ("all views", None, size),
            ("one view", 1, size),
            ("two things", None, 2),
            ("one thing", None, 1),
        )
        for regime, views, taught in regimes * _DRAWS:
            drawn = [own[index] for index in random.permutation(len(own))[: taught + _UNTAUGHT_ASKED]]
            yield from asker.ask(regime, {item.name: item.views[:views] for item in drawn[:taught]}, drawn)
    many = [item for item in items if item.group.startswith("many")]
    order = [many[index] for index in random.permutation(len(many))]
    # Each sixth is left out in turn, and asked about with the next sixth, so every object is asked both ways.
    for sixth in range(6):
        library = {item.name: item.views for place, item in enumerate(order) if place % 6 != sixth}
        yield from asker.ask("large library", library, order[sixth::6] + order[(sixth + 1) % 6 :: 6])
