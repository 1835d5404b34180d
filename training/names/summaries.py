"""Runs the frozen network over the pictures once, and keeps what it made of them."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from training.names.augment import circled, varied_glimpse
from training.names.pictures import SCENE_SOURCES, Picture
from vision.recognition.embedding import Embedder
from vision.recognition.glimpses import FRAMINGS, WITH_SURROUNDINGS, glimpse, loop_box
from vision.recognition.vectors import Vectors

ROUNDS = 2
_RARE_CLASS = 30  # pictures; a class with fewer is shown twice in every other round
_COMMON_CLASS = 100  # and one with more is left out of every other round


def _round(
    pictures: Sequence[Picture], embedder: Embedder, seed: int, number: int
) -> tuple[Vectors, Vectors]:
    training = [picture for picture in pictures if picture.part == "training"]
    surfaces = [picture.read() for picture in training if picture.label == "nothing"]
    scenes = [p.read() for p in training if p.source in (*SCENE_SOURCES, "door") and p.label != "person"]
    sizes = Counter(picture.label for picture in pictures)
    random, indices, summaries = np.random.default_rng([seed, number]), [], []
    for index, picture in enumerate(pictures):
        size = sizes[picture.label]
        repeats = 1 if number % 2 == 0 else (size < _RARE_CLASS) + (size < _COMMON_CLASS)
        for _ in range(repeats):
            # A bare white wall would pass for a backdrop.
            backdrops = ([picture.read()],) * 2 if picture.label == "nothing" else (surfaces, scenes)
            summaries.append(embedder.summary(*varied_glimpse(picture.read(), *backdrops, random)))
            indices.append(index)
    return np.array(summaries, np.float16), np.array(indices)


def varied_summaries(
    pictures: Sequence[Picture], embedder: Embedder, work: Path, seed: int, rounds: int = ROUNDS
) -> tuple[Vectors, Vectors]:
    """The summaries of random glimpses, and the index of the picture that each shows."""
    kept = []
    for number in range(rounds):
        file = work / f"glimpses-{len(pictures)}-{seed}-{number}.npz"
        if not file.exists():
            print(f"Looking at the pictures, round {number + 1} of {rounds}", flush=True)
            summaries, indices = _round(pictures, embedder, seed, number)
            np.savez(partial := work / "partial.npz", summaries=summaries, indices=indices)
            partial.replace(file)
        kept.append(dict(np.load(file)))
    return np.concatenate([part["summaries"] for part in kept]), np.concatenate([p["indices"] for p in kept])


def plain_summaries(pictures: Sequence[Picture], embedder: Embedder, work: Path) -> Vectors:
    """`(pictures, framings, length)`, as the application would see each; things in scenes are circled.

    The last framing shows the surroundings, which a whole photo does not have: it repeats the first.
    """
    file = work / f"plain-{len(pictures)}.npy"
    if not file.exists():
        random, rows = np.random.default_rng(0), []
        for picture in pictures:
            in_scene = picture.source in SCENE_SOURCES
            box = loop_box(circled(picture.read(), random) if in_scene else picture.read())
            row = [embedder.summary(*glimpse(*box, framing)) for framing in FRAMINGS]
            rows.append([*row, embedder.summary(*glimpse(*box, WITH_SURROUNDINGS)) if in_scene else row[0]])
        np.save(file, np.array(rows, np.float16))
    return np.load(file)
