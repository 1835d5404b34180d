"""Naming and refusing, over random choices of which objects are taught and of how they are taught."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from vision.frame import Image
from vision.images import read_image
from vision.recognition.embedding import Embedder
from vision.recognition.features import QUERY_ZOOMS, VIEW_ZOOMS, Features, describe
from vision.recognition.matching import best_match
from vision.recognition.pictures import scaled

DRAWS = 4
# How each object is taught, and how it is asked about.
CASES = (("all views", "photos"), ("all views", "cut-outs"), ("one view", "photos"), ("one spot", "photos"))
Pictures = dict[str, list[Features]]


def relit(image: Image, random: np.random.Generator) -> Image:
    return cv2.convertScaleAbs(scaled(image, random.uniform(0.6, 1.6)), alpha=random.uniform(0.7, 1.3))


def circled(image: Image, random: np.random.Generator) -> Image:
    """Make all outside an off-centre ellipse transparent, as a loop does."""
    size = np.array(image.shape[1::-1])
    centre, axes = size * random.uniform(0.45, 0.55, 2), size * random.uniform(0.8, 1.05, 2)
    return np.dstack(
        [
            image,
            cv2.ellipse(np.zeros(image.shape[:2], np.uint8), (centre.tolist(), axes.tolist(), 0), (255,), -1),
        ]
    )


def shaken(image: Image, random: np.random.Generator) -> Image:
    """Nearly the same picture, as when views are gathered without turning the thing."""
    height, width = image.shape[:2]
    move = cv2.getRotationMatrix2D(
        (width / 2, height / 2), random.uniform(-12, 12), random.uniform(0.95, 1.2)
    )
    return cv2.warpAffine(image, move, (width, height), borderMode=cv2.BORDER_REFLECT)


def describe_object(folder: Path, embedder: Embedder, random: np.random.Generator) -> Pictures:
    """Teach from the even pictures, and ask about the odd ones."""
    images = [read_image(path) for path in sorted(folder.iterdir())]
    asked = [relit(image, random) for image in images[1::2][-5:]]

    def features(pictures: Sequence[Image], zooms: tuple[float, ...]) -> list[Features]:
        return [describe(picture, embedder, zooms)[0] for picture in pictures]

    views = features(images[::2][:10], VIEW_ZOOMS)
    return {
        "all views": views,
        "one view": views[:1],
        "one spot": views[:1] + features([shaken(images[0], random) for _ in range(3)], VIEW_ZOOMS),
        "photos": features(asked, QUERY_ZOOMS),
        "cut-outs": features([circled(image, random) for image in asked], QUERY_ZOOMS),
    }


def score(objects: dict[str, Pictures], teaching: str, asking: str) -> str:
    counts: Counter[str] = Counter()
    random = np.random.default_rng(7)
    for _ in range(DRAWS):
        names = random.permutation(list(objects))[: min(10, len(objects) - 3)].tolist()
        taught = {name: objects[name][teaching] for name in names}
        for name, pictures in objects.items():
            for query in pictures[asking]:
                match = best_match(query, taught)
                sure, right = bool(match and match.sure), bool(match and match.name == name)
                if name in taught:
                    counts.update(taught=1, right=sure and right, wrong=sure and not right)
                    counts.update(maybe=right and not sure)
                else:
                    counts.update(untaught=1, refused=not sure, unknown=not match)
    shares = [counts[key] / counts["taught"] for key in ("right", "maybe", "wrong")]
    shares += [counts[key] / counts["untaught"] for key in ("refused", "unknown")]
    return "".join(f"{share:9.2f}" for share in shares)


def report(data: Path) -> None:
    embedder, random = Embedder(), np.random.default_rng(7)
    print(f"{'':36}{'taught:':27}untaught:\n{'':32}    right    maybe    wrong  refused  unknown")
    for folder in sorted((data / "objects").iterdir()):
        items = sorted(path for path in folder.iterdir() if path.is_dir())
        objects = {item.name: describe_object(item, embedder, random) for item in items}
        for teaching, asking in CASES:
            print(f"{folder.name:12}{teaching:11}{asking:9}{score(objects, teaching, asking)}", flush=True)
