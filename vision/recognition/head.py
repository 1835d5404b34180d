"""Our head over the frozen network: from summaries of glimpses to the probability of each everyday name.

    logit = W·z + b + 0.6·e

z is the standardised summary, and e the evidence of the ImageNet classes that count towards the name. A name
that we have no pictures of has no row in W, and rests on e alone. See docs/model-card-names.md.
"""

from dataclasses import astuple, dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from assets import asset_path
from vision.errors import VisionError
from vision.recognition.embedding import PLANES, Embedder
from vision.recognition.everyday import UNNAMED, Bars, Naming, categories, choose_naming
from vision.recognition.vectors import Vectors, unit

FILE_NAME = "everyday-names.npz"
IMAGENET_WEIGHT = 0.6  # less suits cluttered scenes, and more suits things unlike our pictures of them
_IMAGENET_SURE = 0.75  # below this it costs about as many wrong names as it gains right ones
_LEAST_EVIDENCE = 2e-4  # ImageNet's word is not trusted so far as to rule a name out
_NEUTRAL_EVIDENCE = 1e-3  # a class's share when ImageNet has no idea


@cache
def _membership() -> Vectors:
    members = np.zeros((1000, len(categories())), np.float32)
    for index, category in enumerate(categories()):
        members[list(category.imagenet), index] = 1
    return members


def _softmax(logits: Vectors) -> Vectors:
    odds = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return odds / odds.sum(axis=-1, keepdims=True)


def imagenet_evidence(summaries: Vectors, embedder: Embedder) -> Vectors:
    """For each category, the log of its ImageNet classes' probability; zero where it has none."""
    shares = _softmax(embedder.logits(summaries[..., :PLANES].astype(np.float32))) @ _membership()
    return np.log((shares + _LEAST_EVIDENCE) / _NEUTRAL_EVIDENCE) * _membership().any(axis=0)


def _rooted(summaries: Vectors) -> Vectors:
    """The last planes are mostly zero and at times large. Their roots are nearer to normal."""
    rooted = summaries.astype(np.float32)
    rooted[..., :PLANES] = np.sqrt(rooted[..., :PLANES])
    return rooted


@dataclass(frozen=True, eq=False)
class Scale:
    mean: Vectors
    spread: Vectors

    @classmethod
    def of(cls, summaries: Vectors) -> "Scale":
        rooted = _rooted(summaries)
        spread = rooted.std(axis=0)
        spread[:PLANES] = (spread[:PLANES] + spread[:PLANES].mean()) / 2  # a rare plane is not blown up
        return cls(rooted.mean(axis=0), spread)

    def standardised(self, summaries: Vectors) -> Vectors:
        return unit((_rooted(summaries) - self.mean) / self.spread)


@dataclass(frozen=True, eq=False)
class Head:
    scale: Scale
    weights: Vectors
    bias: Vectors
    bars: Bars

    def probabilities(self, summaries: Vectors, embedder: Embedder) -> Vectors:
        """Map `(..., glimpses, length)` to `(..., categories)`."""
        logits = self.scale.standardised(summaries).mean(axis=-2) @ self.weights.T + self.bias
        evidence = imagenet_evidence(summaries, embedder).mean(axis=-2)
        ours = _softmax(logits + IMAGENET_WEIGHT * evidence)
        # Training never rewards a name with no pictures, so where we are unsure, ImageNet may give one.
        theirs = np.exp(evidence) * _NEUTRAL_EVIDENCE * self._unpictured
        defer = (theirs.max(axis=-1) >= _IMAGENET_SURE) & (ours.max(axis=-1) < self.bars.name)
        return np.where(defer[..., None], theirs / np.maximum(theirs.sum(axis=-1, keepdims=True), 1e-9), ours)

    @cached_property
    def _unpictured(self) -> Vectors:
        named = np.array([category.name != UNNAMED for category in categories()])
        return ~self.weights.any(axis=1) & _membership().any(axis=0) & named

    def name(self, summaries: Vectors, embedder: Embedder) -> Naming:
        return choose_naming(self.probabilities(summaries, embedder), self.bars)

    def save(self, path: Path) -> None:
        np.savez_compressed(
            path,
            names=[category.name for category in categories()],
            scale=[self.scale.mean, self.scale.spread],
            weights=self.weights.astype(np.float16),
            bias=self.bias,
            bars=astuple(self.bars),
        )


@cache
def shipped_head() -> Head:
    with np.load(asset_path(FILE_NAME)) as file:
        if file["names"].tolist() != [category.name for category in categories()]:
            raise VisionError(f"{FILE_NAME} was trained for other names. Run `python -m training.names`.")
        return Head(
            Scale(*file["scale"]), file["weights"].astype(np.float32), file["bias"], Bars(*file["bars"])
        )
