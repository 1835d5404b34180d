"""Makes the bank: the average looks of small groups of everyday things, and of drawn labels and codes."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from pathlib import Path

import cv2
import numpy as np
import zxingcpp
from numpy.random import Generator

from training.names.augment import circled, varied_glimpse
from training.names.pictures import SCENE_SOURCES, find_pictures
from vision.frame import Image
from vision.recognition.embedding import SUMMARY_LENGTH, shared_embedder
from vision.recognition.glimpses import FRAMINGS, glimpse, loop_box
from vision.recognition.head import shipped_head
from vision.recognition.vectors import Vectors, unit

_PICTURES_OF_A_CLASS, _DRAWN_OF_A_CLASS = 44, 140
_VARIED_SHARE = 0.4  # the rest are seen as they are
_GROUP_SIZE, _GROUPING_ROUNDS = 9, 8
_MEASURED_ON = ("carton", "grocery")  # these are the very products that the sets of objects hold
_CODES = ("QRCode", "QRCode", "DataMatrix", "EAN13", "Code128")


def _paper(random: Generator) -> Image:
    height, width = random.integers(160, 400, 2)
    shades = random.uniform(190, 255) - random.uniform(0, 20, 3) - random.uniform(0, 20, (2, 2, 1))
    return cv2.resize(shades.astype(np.uint8), (int(width), int(height)))


def _drawn_label(random: Generator) -> Image:
    paper, lines = _paper(random), int(random.choice([1, 1, 2, 3, 5, 8]))
    height, width = paper.shape[:2]
    font, ink = int(random.choice([0, 2, 3, 4])), random.uniform(0, 90, 3).tolist()
    for line in range(lines):
        letters = list("0123456789." if random.random() < 0.3 else "aaeeiioubcdfghklmnprstvwABDMST    ")
        text = "".join(random.choice(letters, random.integers(2, 6 + 4 * lines)))
        (long, high), _ = cv2.getTextSize(text, font, 1, 2)
        size = min(0.85 * width / max(long, 1), 0.6 * height / (lines + 1) / max(high, 1))
        corner = round((width - size * long) / 2), round(height * (line + 1.2) / (lines + 1))
        cv2.putText(paper, text, corner, font, size, ink, max(1, round(2 * size)), cv2.LINE_AA)
    return paper


def _drawn_code(random: Generator) -> Image:
    paper, kind = _paper(random), str(random.choice(_CODES))
    digits = "".join(map(str, random.integers(0, 10, 12 if kind == "EAN13" else random.integers(8, 70))))
    code = np.array(zxingcpp.create_barcode(digits, getattr(zxingcpp.BarcodeFormat, kind)).to_image(scale=4))
    side = round(min(paper.shape[:2]) * random.uniform(0.5, 0.95))
    top, left = (np.array(paper.shape[:2]) - side) // 2
    paper[top : top + side, left : left + side][cv2.resize(code, (side, side)) < 128] = random.uniform(0, 60)
    return paper


def _glimpses(data: Path, left_out: Collection[Path], seed: int) -> Iterator[tuple[str, tuple[Image, Image]]]:
    random, pictures = np.random.default_rng(seed), find_pictures(data)
    surfaces = [p.read() for p in pictures if p.label == "nothing"]
    scenes = [p.read() for p in pictures if p.source in ("door", "intel", "pde")]
    classes = defaultdict(list)
    for picture in (pictures[index] for index in random.permutation(len(pictures))):
        if picture.path not in left_out and (picture.label, picture.source) != _MEASURED_ON:
            classes[picture.label].append(picture)
    for label, own in classes.items():
        # What is cut from a scene is mostly small and blurred, so it only makes up the number.
        for picture in sorted(own, key=lambda p: p.source in SCENE_SOURCES)[:_PICTURES_OF_A_CLASS]:
            if random.random() < _VARIED_SHARE:
                yield label, varied_glimpse(picture.read(), surfaces, scenes, random)
            else:
                yield label, glimpse(*loop_box(picture.read()), FRAMINGS[0])
    for label, draw in (("drawn label", _drawn_label), ("drawn code", _drawn_code)):
        for number in range(_DRAWN_OF_A_CLASS):
            image = circled(draw(random), random) if number % 3 == 0 else draw(random)
            yield label, glimpse(*loop_box(image), FRAMINGS[0])


def summarise_things(data: Path, left_out: Collection[Path], seed: int) -> tuple[list[str], Vectors]:
    """The class and the network's summary of each picture."""
    labels, packed = [], bytearray()  # thousands of small arrays would fragment the heap by gigabytes
    for label, seen in _glimpses(data, left_out, seed):
        labels.append(label)
        packed += shared_embedder().summary(*seen).astype(np.float16).tobytes()
    return labels, np.frombuffer(packed, np.float16).reshape(-1, SUMMARY_LENGTH)


def _group_means(embeddings: Vectors, random: Generator) -> Vectors:
    """Spherical k-means. A group of one would be a picture's own features, and is dropped."""
    means = random.permutation(embeddings)[: max(1, round(len(embeddings) / _GROUP_SIZE))]
    for _ in range(_GROUPING_ROUNDS):
        nearest = (embeddings @ unit(means).T).argmax(axis=1)
        groups = [embeddings[nearest == group] for group in range(len(means))]
        means = np.stack([group.mean(axis=0) for group in groups if len(group) > 1] or [embeddings.mean(0)])
    return means


def fit_sorts(labels: list[str], summaries: Vectors, seed: int) -> Vectors:
    random, embeddings = np.random.default_rng(seed), shipped_head().scale.standardised(summaries)
    classes = [embeddings[np.array(labels) == label] for label in sorted(set(labels))]
    return unit(np.vstack([_group_means(own, random) for own in classes]))
