"""Tells a thing from its ground, and finds its pattern, from what the network sees in each of 7x7 cells."""

from functools import cache

import cv2
import numpy as np

from assets import asset_path
from vision.colour.view import View
from vision.networks.perceptron import Floats, Perceptron
from vision.recognition.colour import thing_and_rim
from vision.recognition.embedding import shared_embedder

THING_FILE, PATTERN_FILE = "colour-thing.npz", "colour-pattern.npz"
PATTERNS = ("plain", "striped", "checked", "patterned")
CELLS = 7
_SURE_OF_PATTERN = 0.9
_ENOUGH_BELIEF = 0.6  # of the highest; the network is surer of a print than of the plain cloth round it
_MIDDLE_SIGMA = 0.4  # of the side; of two things, the one in the middle is meant


@cache
def _rule(file_name: str) -> Perceptron:
    return Perceptron.load(asset_path(file_name))


def describe_cells(view: View) -> Floats:
    """`(49, 1280)`"""
    planes = shared_embedder().activations(view.square)
    return np.sqrt(planes.reshape(len(planes), -1).T)


def thing_in_cells(cells: Floats, rule: Perceptron | None = None) -> Floats:
    """The share of each cell that is the thing, its print included."""
    return (rule or _rule(THING_FILE)).probabilities(cells)[:, 1].reshape(CELLS, CELLS)


def thing_in_samples(view: View, shares: Floats) -> tuple[Floats, Floats]:
    """For each sample inside: the belief that it is the thing, and how much its place counts."""
    side = len(view.pixels)
    belief = np.minimum(cv2.resize(shares, (side, side)) / (_ENOUGH_BELIEF * shares.max() + 1e-6), 1)
    bell = cv2.getGaussianKernel(side, _MIDDLE_SIGMA * side, cv2.CV_32F)
    place = thing_and_rim(view.pixels, view.inside)[0] if view.outlined else bell * bell.T
    return np.float32(0.02) + belief[view.inside], (place / place.max())[view.inside].astype(np.float32)


def pooled(cells: Floats, shares: Floats) -> Floats:
    weights = shares.ravel() ** 2 + np.float32(1e-4)
    return weights @ cells / weights.sum()


def sure_pattern(probabilities: Floats) -> str | None:
    """Stripes and checks are patterns too, so "patterned" is said when only their kind is in doubt."""
    if probabilities[1:].max() >= _SURE_OF_PATTERN:
        return PATTERNS[int(probabilities.argmax())]
    return "patterned" if probabilities[1:].sum() >= _SURE_OF_PATTERN else None


def find_pattern(cells: Floats, shares: Floats) -> str | None:
    return sure_pattern(_rule(PATTERN_FILE).probabilities(pooled(cells, shares)[None])[0])
