"""How often a head's answers are true, and the bars that keep the false ones rare."""

from collections import Counter
from dataclasses import replace

import numpy as np

from vision.recognition.everyday import (
    BARE,
    UNNAMED,
    Bars,
    Category,
    Naming,
    categories,
    choose_naming,
    narrower,
)
from vision.recognition.vectors import Vectors

OUTCOMES = ("named right", "named wrong", "kind right", "kind wrong", "bare", "colour only")
_WRONG_NAMES, _WRONG_KINDS, _WRONG_BARES = 0.07, 0.02, 0.005  # shares of the tuning loops
_CANDIDATE_BARS = np.arange(0.5, 0.96, 0.02).round(2).tolist()
# The sources do not keep these apart: COCO's cups include tumblers, and its televisions monitors.
_ONE_THING = ({"cup", "glass"}, {"monitor", "television"})


def _outcome(naming: Naming, truth: Category) -> str:
    if naming.name:
        pair = {naming.name, truth.name}
        right = len(pair) == 1 or pair in _ONE_THING or any(pair <= {name, *narrower(name)} for name in pair)
        return "named right" if right else "named wrong"
    if naming.kind:
        right = naming.kind == truth.kind or (naming.kind == "food" and truth.kind in ("fruit", "vegetable"))
        return "kind right" if right else "kind wrong"
    return "bare" if naming.bare else "colour only"


def shares(probabilities: Vectors, labels: Vectors, bars: Bars) -> dict[str, float]:
    pairs = zip(probabilities, labels, strict=True)
    counts = Counter(_outcome(choose_naming(row, bars), categories()[label]) for row, label in pairs)
    return {outcome: counts[outcome] / max(1, len(labels)) for outcome in OUTCOMES}


def is_thing(labels: Vectors) -> Vectors:
    return np.array([categories()[label].name not in (BARE, UNNAMED) for label in labels])


def choose_bars(probabilities: Vectors, labels: Vectors) -> Bars:
    """The lowest bars at which few of these things get a false answer. None is under a half."""
    bars = Bars(1.0, 1.0, 1.0)
    limits = {
        "name": ("named wrong", _WRONG_NAMES),
        "kind": ("kind wrong", _WRONG_KINDS),
        "bare": ("bare", _WRONG_BARES),
    }
    for field, (outcome, limit) in limits.items():
        for bar in _CANDIDATE_BARS:
            bars = replace(bars, **{field: bar})
            if shares(probabilities, labels, bars)[outcome] <= limit:
                break
    return bars
