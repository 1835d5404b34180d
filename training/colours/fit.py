"""Fits the three rules in turn: where the thing is, its pattern, and its colour's name."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np
from numpy.random import Generator

from training.colours import variants
from training.colours.examples import Example
from training.colours.pictures import Picture
from training.perceptron import fit_perceptron
from vision.colour.naming import COLOURS
from vision.colour.patches import find_patches
from vision.colour.thing import CELLS, PATTERNS, pooled, thing_in_cells
from vision.colour.view import sampled, view_of
from vision.frame import Image
from vision.networks.perceptron import Floats, Perceptron

_CELLS_EACH = 20
_CIRCLED = 3000
_FAIR_NAME = 0.4  # the worth of a true name that is not the best one
_LABEL_NOISE = 0.01  # a wrong mask or label must not be fitted at any cost


def _in_cells(mask: Image) -> Floats:
    return np.asarray(cv2.resize(mask.astype(np.float32), (CELLS, CELLS), interpolation=cv2.INTER_AREA))


def fit_thing(examples: list[Example], random: Generator) -> Perceptron:
    rows, truth = [], []
    for example in examples:
        if example.kind != "print" and example.picture.mask.any():
            chosen = random.permutation(CELLS**2)[:_CELLS_EACH]
            rows.append(example.cells[chosen])
            truth.append(_in_cells(example.picture.mask).ravel()[chosen] > random.random(_CELLS_EACH))
    allowed = np.eye(2, dtype=np.float32)[np.concatenate(truth).astype(int)]
    return fit_perceptron(
        np.concatenate(rows, dtype=np.float32), allowed, hidden=24, members=1, steps=3000, decay=1
    )


def pattern_row(example: Example, thing: Perceptron) -> Floats:
    cells = example.cells.astype(np.float32)
    return pooled(cells, thing_in_cells(cells, thing))


def fit_pattern(examples: list[Example], thing: Perceptron) -> Perceptron:
    known = [example for example in examples if example.picture.pattern]
    rows = np.array([pattern_row(example, thing) for example in known])
    allowed = np.eye(len(PATTERNS), dtype=np.float32)[[PATTERNS.index(e.picture.pattern) for e in known]]
    return fit_perceptron(rows, allowed, hidden=8, members=4, steps=600, decay=3)


def _allowed(names: tuple[str, ...]) -> Floats:
    allowed = np.full(len(COLOURS), _LABEL_NOISE, np.float32)
    allowed[[COLOURS.index(name) for name in names]] = _FAIR_NAME
    allowed[COLOURS.index(names[0])] = 1
    return allowed


def _coloured(
    examples: list[Example], thing: Perceptron, random: Generator, circled: int
) -> Iterator[tuple[Picture, Floats]]:
    for example in examples:
        picture = example.picture
        if picture.colours:
            picture = replace(picture, image=sampled(picture.image), mask=sampled(picture.mask))
            shares = thing_in_cells(example.cells.astype(np.float32), thing)
            # A thing that was moved is in other light than its new ground.
            for _ in range({"whole": 3, "moved": 0}.get(example.kind, 1)):
                yield variants.relit(random, picture), shares
            if picture.pattern == "plain" and picture.mask.any():
                for _ in range(2 if example.kind == "close" else 1):
                    yield variants.relit(random, variants.repainted(random, picture), 0.5), shares
    for _ in range(circled):
        picture = variants.circled(random)
        yield picture, _in_cells(picture.mask[16:-16, 16:-16])


def naming_rows(
    examples: list[Example], thing: Perceptron, random: Generator, circled: int = _CIRCLED
) -> tuple[Floats, Floats]:
    rows, allowed = [], []
    for picture, shares in _coloured(examples, thing, random, circled):
        rows.append(find_patches(view_of(picture.image, surroundings=True), shares)[0].measures)
        allowed.append(_allowed(picture.colours))
    return np.array(rows), np.array(allowed)


def fit_names(rows: Floats, allowed: Floats) -> Perceptron:
    return fit_perceptron(rows, allowed, hidden=64, members=4, steps=2000, decay=0.2)
