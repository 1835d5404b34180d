"""Draws libraries from the sets, and measures the cues of every question put to them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from training.matching.sets import Item, kind_of
from vision.recognition.cues import measure_cues, shortlist
from vision.recognition.features import Features, describe_query, describe_view, summarise
from vision.recognition.keypoints import shared_keypoints
from vision.recognition.vectors import Vectors

LARGE = 90
_SMALL_LIBRARIES = ((3, None), (3, None), (10, None), (10, 1))  # things, and views of each if not all
_DRAWS = 2
_UNTAUGHT_ASKED, _AKIN_ASKED, _UNLIKE_ASKED = 8, 4, 1  # objects; more would only repeat the same question


@dataclass(frozen=True, eq=False)
class Described:
    group: str
    name: str
    views: list[Features]
    queries: list[Features]

    @property
    def kind(self) -> str:
        return kind_of(self.group, self.name)


@dataclass(frozen=True, eq=False)
class Trial:
    group: str
    size: int
    one_view: bool
    akin: bool
    """Whether a thing of its kind was taught."""
    truth: str | None
    """None if the thing was not taught."""
    cues: dict[str, Vectors]

    @property
    def source(self) -> str:
        return self.group.removeprefix("many ")  # the two sets of cartons share a source


def describe(items: Iterable[Item]) -> list[Described]:
    return [
        Described(
            item.group,
            item.name,
            [describe_view(image) for image in item.taught],
            [describe_query(image, summarise(image)) for image in item.asked],
        )
        for item in items
    ]


class _Asker:
    def __init__(self) -> None:
        self._counts: dict[tuple[int, int], float] = {}

    def _count(self, query: Vectors, view: Vectors) -> float:
        if (key := (id(query), id(view))) not in self._counts:
            self._counts[key] = shared_keypoints(query, view)
        return self._counts[key]

    def ask(
        self, taught: Sequence[Described], items: Sequence[Described], view_count: int | None, size: int = 1
    ) -> Iterator[Trial]:
        library, kinds = (
            {item.name: item.views[:view_count] for item in taught},
            {item.kind for item in taught},
        )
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
                cues = measure_cues(query, chosen, self._count)
                yield Trial(item.group, size, view_count == 1, item.kind in kinds, truth, cues)


def _alone(items: Sequence[Described], asker: _Asker, random: np.random.Generator) -> Iterator[Trial]:
    """Each thing is taught alone, and shown with some of its own kind and some others."""
    for item in items:
        others = [items[index] for index in random.permutation(len(items)) if items[index] is not item]
        akin = [other for other in others if other.kind == item.kind][:_AKIN_ASKED]
        unlike = [o for o in others if o.kind != item.kind and o.group == item.group][:_UNLIKE_ASKED]
        for views in (None, 1):
            yield from asker.ask([item], [item, *akin, *unlike], views)


def draw_trials(items: Sequence[Described], seed: int) -> Iterator[Trial]:
    """Libraries of 1, 3 and 10 things of each set, and of 90 of `many`."""
    random, asker = np.random.default_rng(seed), _Asker()
    yield from _alone(items, asker, random)
    for group in sorted({item.group for item in items}):
        own = [item for item in items if item.group == group]
        for size, views in _SMALL_LIBRARIES * _DRAWS:
            taught = min(size, len(own) - 3)
            drawn = [own[index] for index in random.permutation(len(own))[: taught + _UNTAUGHT_ASKED]]
            yield from asker.ask(drawn[:taught], drawn, views, size)
    many = [item for item in items if item.group.startswith("many")]
    for _ in range(_DRAWS):
        order = [many[index] for index in random.permutation(len(many))]
        # Each seventh is left out in turn and asked about with the next, so every object is asked both ways.
        for part in range(7):
            library = [item for place, item in enumerate(order) if place % 7 != part]
            yield from asker.ask(library, order[part::7] + order[(part + 1) % 7 :: 7], None, LARGE)
