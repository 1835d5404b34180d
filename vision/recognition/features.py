"""All that is compared when a picture is matched against taught views."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vision.frame import Image
from vision.recognition import bank, colour
from vision.recognition.embedding import PLANES, SUMMARY_LENGTH, shared_embedder
from vision.recognition.everyday import categories
from vision.recognition.glimpses import FRAMINGS, WITH_SURROUNDINGS, glimpse, loop_box
from vision.recognition.head import shipped_head
from vision.recognition.keypoints import KEYPOINT, find_keypoints
from vision.recognition.pictures import inside_loop
from vision.recognition.vectors import Vectors, unit

RECIPE = 2
"""Raise this whenever features change, and every library rebuilds its own from the stored views."""
GIST_LENGTH = PLANES
_QUARTER_TURNS = (1, 3)  # a view is also seen lying on either side, as things on a desk do
_PACKS = ("binder", "bottle", "box", "can", "carton", "notebook", "packet", "toothpaste")
_WORKING_SIDE_PX = 640
_GIST_SCALE = 500  # brings a unit vector's parts to the range of a signed byte
_FIXED_PART = np.dtype(
    [
        ("summaries", "<f2", (len(FRAMINGS) + len(_QUARTER_TURNS), SUMMARY_LENGTH)),
        ("colours", "<f2", (colour.HISTOGRAMS, colour.LENGTH)),
    ]
)


@dataclass(frozen=True, eq=False)
class Features:
    """The network's summary of each glimpse, three colour histograms, and an array of `KEYPOINT`."""

    summaries: Vectors
    colours: Vectors
    keypoints: Vectors

    @cached_property
    def embeddings(self) -> Vectors:
        """A unit vector for each glimpse, measured from the average of everyday things."""
        return shipped_head().scale.standardised(self.summaries)

    @cached_property
    def printed(self) -> float:
        """The probability that it is a pack or a cover. Those come in families that differ only in print."""
        likelihoods = shipped_head().probabilities(self.summaries, shared_embedder())
        return float(likelihoods @ [c.kind == "print" or c.name in _PACKS for c in categories()])

    @cached_property
    def typicality(self) -> float:
        """How near its upright glimpses are to the average look of some sort of thing, as a cosine."""
        return bank.typicality(unit(self.embeddings[: len(FRAMINGS)].mean(axis=0)))

    @property
    def gist(self) -> Vectors:
        """One unit vector for the whole picture."""
        return unit(self.embeddings[:, :GIST_LENGTH].mean(axis=0))

    def gist_bytes(self) -> bytes:
        """The gist as signed bytes, which is precise enough to draw up a shortlist."""
        return np.clip(np.round(self.gist * _GIST_SCALE), -127, 127).astype(np.int8).tobytes()

    def to_bytes(self) -> bytes:
        """Pack the features of a taught view."""
        return np.array((self.summaries, self.colours), _FIXED_PART).tobytes() + self.keypoints.tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Features":
        fixed = np.frombuffer(data, _FIXED_PART, count=1)[0]
        keypoints = np.frombuffer(data, KEYPOINT, offset=_FIXED_PART.itemsize)
        return cls(fixed["summaries"], unit(fixed["colours"]), keypoints)


def summarise(image: Image, surroundings: bool = False) -> Vectors:
    """The network's summary of what is opaque in each of `FRAMINGS`, and then with its surroundings."""
    box, framings = loop_box(image), (*FRAMINGS, WITH_SURROUNDINGS) if surroundings else FRAMINGS
    return np.stack([shared_embedder().summary(*glimpse(*box, framing)) for framing in framings])


def _with_details(image: Image, summaries: Vectors) -> Features:
    pixels, opacity = inside_loop(image, _WORKING_SIDE_PX)
    return Features(summaries, colour.colour_histograms(pixels, opacity), find_keypoints(pixels, opacity))


def describe_query(image: Image, summaries: Vectors) -> Features:
    """The features of a picture that is asked about. Taught views have no surroundings, so none count."""
    return _with_details(image, summaries[: len(FRAMINGS)])


def describe_view(image: Image) -> Features:
    upright = glimpse(*loop_box(image), FRAMINGS[0])
    turned = [
        shared_embedder().summary(*(np.ascontiguousarray(np.rot90(part, turns)) for part in upright))
        for turns in _QUARTER_TURNS
    ]
    return _with_details(image, np.vstack([summarise(image), *turned]))
