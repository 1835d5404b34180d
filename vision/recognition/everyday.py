"""The everyday names, their kinds, and how far the evidence for them lets us go."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from assets import asset_path
from vision.recognition.vectors import Vectors

BARE, UNNAMED = "bare surface", "etc"
_IMAGENET_CLASSES = 1000
_FOODS = ("fruit", "vegetable", "food")  # when it is unclear which of these it is, it is still food


@dataclass(frozen=True)
class Category:
    """One thing that a picture can be taken for. Its name is `UNNAMED` if only its kind can be said."""

    name: str
    kind: str | None
    imagenet: tuple[int, ...] = ()


@dataclass(frozen=True)
class Naming:
    """The most that can be said of an untaught thing. At most one field is set."""

    name: str | None = None
    kind: str | None = None
    bare: bool = False


@dataclass(frozen=True)
class Bars:
    """The probabilities from which each is said. `python -m training.names` chooses them."""

    name: float
    kind: float
    bare: float


@cache
def _table() -> dict[str, dict]:
    return tomllib.loads(asset_path("everyday-names.toml").read_text(encoding="utf-8"))


def _classes(ranges: str) -> tuple[int, ...]:
    ends = [[int(end) for end in part.split("-")] for part in ranges.split()]
    return tuple(number for pair in ends for number in range(pair[0], pair[-1] + 1))


@cache
def categories() -> tuple[Category, ...]:
    """In the order of the head's outputs. The last two are anything else, and a bare surface."""
    groups: Mapping[str | None, dict[str, str]] = {**_table()["kinds"], None: _table()["kindless"]}
    listed = [
        Category(name, kind, _classes(ranges)) for kind, own in groups.items() for name, ranges in own.items()
    ]
    rest = set(range(_IMAGENET_CLASSES)).difference(*(category.imagenet for category in listed))
    return (*listed, Category(UNNAMED, None, tuple(sorted(rest))), Category(BARE, None))


def everyday_words() -> tuple[str, ...]:
    """Every name that an untaught thing can be given, in English."""
    return tuple(sorted({category.name for category in categories()} - {UNNAMED, BARE}))


def narrower(name: str) -> list[str]:
    """The names of which `name` is true too, as "cup" is of a mug."""
    return _table()["broader"].get(name, [])


@cache
def _members() -> tuple[dict[str, list[int]], ...]:
    """The categories behind each statement: names, broader names, kinds, and the broadest kind."""
    numbered = list(enumerate(categories()))
    names = {category.name: [index] for index, category in numbered if category.name not in (UNNAMED, BARE)}
    broader = {name: [names[own][0] for own in (name, *narrower(name))] for name in _table()["broader"]}
    kinds = {kind: [index for index, c in numbered if c.kind == kind] for kind in _table()["kinds"]}
    return names, broader, kinds, {"food": [index for kind in _FOODS for index in kinds[kind]]}


def choose_naming(probabilities: Vectors, bars: Bars) -> Naming:
    """The most specific statement that is likely enough, given each category's probability."""
    likelihoods = np.asarray(probabilities).tolist()
    for level, members in enumerate(_members()):
        sums = {word: sum(likelihoods[index] for index in own) for word, own in members.items()}
        word, is_name = max(sums, key=sums.__getitem__), level < 2
        if sums[word] >= (bars.name if is_name else bars.kind):
            return Naming(name=word) if is_name else Naming(kind=word)
    return Naming(bare=likelihoods[-1] >= bars.bare)
