"""A skin profile: how likely each colour is to be the wearer's skin or glove."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np

from trackers.compiled import compiled
from vision.frame import Image
from vision.skin.mixture import Component, Floats, Mixture, colour_features, log_density

# The density of colours that neither mixture has seen. They count as background.
_UNSEEN_LOG_DENSITY = -3.0
# One pixel cannot be surer than this, so that it cannot outvote its neighbours.
MAX_ODDS = 8.0
_MAX_COMPONENTS = 64


@compiled
def _look_up(image: Image, table: Image) -> Image:
    result = np.empty(image.shape[:2], np.uint8)
    for y in range(image.shape[0]):
        for x in range(image.shape[1]):
            result[y, x] = table[image[y, x, 0] >> 2, image[y, x, 1] >> 2, image[y, x, 2] >> 2]
    return result


def odds_to_grey(log_odds: Floats) -> Image:
    """Log odds as a probability from 0 to 255."""
    return np.rint(255 / (1 + np.exp(-log_odds))).astype(np.uint8)


def _mixture(fields: Mapping[str, Any], name: str) -> Mixture:
    rows = fields.get(name)
    if not isinstance(rows, list | tuple) or not 1 <= len(rows) <= _MAX_COMPONENTS:
        raise ValueError(f"'{name}' must list 1 to {_MAX_COMPONENTS} colours")
    mixture = []
    for number, row in enumerate(rows, 1):
        try:
            weight = float(row["weight"])
            mean = np.array(row["mean"], float).reshape(3)
            covariance = np.array(row["covariance"], float).reshape(3, 3)
            bounded = 0 < weight <= 1.001 and np.abs([mean, *covariance]).max() < 100
            symmetric = np.allclose(covariance, covariance.T)
            if not (bounded and symmetric and np.linalg.eigvalsh(covariance).min() > 1e-8):
                raise ValueError
        except (KeyError, TypeError, ValueError, OverflowError):
            raise ValueError(f"colour {number} of '{name}' has a wrong weight, mean or covariance") from None
        mixture.append(Component.of(weight, mean, covariance))
    return tuple(mixture)


@dataclass(frozen=True)
class SkinProfile:
    """Two colour mixtures, which give `P(skin | c) = p(c | skin) / (p(c | skin) + p(c | background))`."""

    skin: Mixture
    background: Mixture

    @classmethod
    def from_fields(cls, fields: Mapping[str, Any]) -> "SkinProfile":
        """The inverse of `dataclasses.asdict`. Raises ValueError, naming the first part that is wrong."""
        return cls(_mixture(fields, "skin"), _mixture(fields, "background"))

    @cached_property
    def table(self) -> Image:
        """The probability, 0 to 255, of the colour `(b, g, r)` at `[b >> 2, g >> 2, r >> 2]`."""
        colours = np.indices((64, 64, 64), np.uint8).transpose(1, 2, 3, 0) * 4 + 2
        return odds_to_grey(self.log_odds(colour_features(colours))).reshape(64, 64, 64)

    def log_odds(self, features: Floats) -> Floats:
        """`log p(c | skin) − log p(c | background)`, within ±`MAX_ODDS`, for rows of `colour_features`."""
        background = np.maximum(log_density(self.background, features), _UNSEEN_LOG_DENSITY)
        return np.clip(log_density(self.skin, features) - background, -MAX_ODDS, MAX_ODDS)

    def probability(self, image: Image) -> Image:
        """For a BGR image, a grey map in which 255 is surely skin and 128 is even odds."""
        return _look_up(np.ascontiguousarray(image), self.table)


@cache
def prior_profile() -> SkinProfile:
    """The profile of skin in general, of every tone."""
    return SkinProfile.from_fields(json.loads(files("assets").joinpath("skin-prior.json").read_bytes()))
