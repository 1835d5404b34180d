"""All that is compared when a picture is matched against taught views."""

import math
from dataclasses import dataclass

import numpy as np

from vision.frame import Image
from vision.recognition.colour import BINS, colour_histogram
from vision.recognition.embedding import Embedder
from vision.recognition.keypoints import KEYPOINT, find_keypoints
from vision.recognition.pictures import inside_loop
from vision.recognition.vectors import Vectors, unit

RECIPE = 1
"""Raise this whenever features change, and every library rebuilds its own from the stored views."""
VIEW_ZOOMS = (0.7, 1.0, 1.4, 2.0)  # a thing may be circled more loosely or more tightly than it was taught
QUERY_ZOOMS = (1.0, 1.4)
EMBEDDING_LENGTH = 1280
_WORKING_SIDE_PX = 640
_GIST_SCALE = 500  # brings a unit vector's parts to the range of a signed byte
_FIXED_PART = np.dtype(
    [("embeddings", "<f2", (len(VIEW_ZOOMS), EMBEDDING_LENGTH)), ("colour", "<f4", math.prod(BINS))]
)


@dataclass(frozen=True, eq=False)
class Features:
    """Unit embeddings `(zooms, 1280)`, a colour histogram, and an array of `KEYPOINT`."""

    embeddings: Vectors
    colour: Vectors
    keypoints: Vectors

    @property
    def gist(self) -> Vectors:
        """One unit vector for the whole picture."""
        return unit(self.embeddings.mean(axis=0))

    def gist_bytes(self) -> bytes:
        """The gist as signed bytes, which is precise enough to draw up a shortlist."""
        return np.clip(np.round(self.gist * _GIST_SCALE), -127, 127).astype(np.int8).tobytes()

    def to_bytes(self) -> bytes:
        """Pack the features of a taught view."""
        return np.array((self.embeddings, self.colour), _FIXED_PART).tobytes() + self.keypoints.tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Features":
        fixed = np.frombuffer(data, _FIXED_PART, count=1)[0]
        keypoints = np.frombuffer(data, KEYPOINT, offset=_FIXED_PART.itemsize)
        return cls(unit(fixed["embeddings"]), fixed["colour"], keypoints)


def describe(image: Image, embedder: Embedder, zooms: tuple[float, ...]) -> tuple[Features, Vectors]:
    """Return the features of what is opaque in a picture, and its class logits at each zoom."""
    pixels, opacity = inside_loop(image, _WORKING_SIDE_PX)
    embeddings, logits = embedder.embed(pixels, opacity, zooms)
    return Features(embeddings, colour_histogram(pixels, opacity), find_keypoints(pixels, opacity)), logits
