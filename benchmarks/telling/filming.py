"""A set of task pictures as the application sees them when they are played to it as a film."""

import json
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cv2

from vision.frame import Image
from vision.images import read_image

_ASPECT_STEP = 1.155  # pictures of about one shape share a film


def _through_film(image: Image) -> Image:
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "film.avi")
        film = cv2.VideoWriter(path, cv2.VideoWriter.fourcc(*"MJPG"), 10, image.shape[1::-1])
        film.write(image)
        film.release()
        return cv2.VideoCapture(path).read()[1]


def filmed_tasks(folder: Path) -> Iterator[tuple[str, Image]]:
    """Each file's name and frame: enlarged to the set's longest side, and passed through Motion JPEG."""
    names = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
    images = {name: read_image(folder / name) for name in names}
    side_px = max(max(image.shape) for image in images.values())
    for name, image in images.items():
        aspect = _ASPECT_STEP ** round(math.log(image.shape[1] / image.shape[0], _ASPECT_STEP))
        size = [round(side_px * min(1, share) / 8) * 8 for share in (aspect, 1 / aspect)]
        yield name, _through_film(cv2.resize(image, size, interpolation=cv2.INTER_CUBIC))
