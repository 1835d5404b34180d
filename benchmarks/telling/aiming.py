"""`python -m benchmarks.telling.aiming` prints how often a picture is found faulty, set by set."""

import argparse
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from benchmarks.telling.filming import filmed_tasks
from vision.frame import Image
from vision.images import IMAGE_SUFFIXES, read_image
from vision.quality.faults import assess

_FRAME_STEP = 30


def _frames(folder: Path) -> Iterator[Image]:
    for path in sorted(path for path in folder.iterdir() if path.suffix != ".json"):
        clip, count = cv2.VideoCapture(str(path)), 0
        while clip.grab():
            count += 1
            if count % _FRAME_STEP == _FRAME_STEP // 2:
                yield clip.retrieve()[1]


def picture_sets(data: Path) -> Iterator[tuple[str, Iterator[Image]]]:
    for folder in sorted(data.glob("tasks/*/")):
        yield f"tasks/{folder.name}", (image for _, image in filmed_tasks(folder))
    for folder in sorted([*data.glob("objects/*/"), *data.glob("names/*/")]):
        paths = sorted(path for path in folder.rglob("*") if path.suffix in IMAGE_SUFFIXES)
        yield f"{folder.parent.name}/{folder.name}", map(read_image, paths)
    for folder in sorted(data.glob("clips/*/")):
        yield f"clips/{folder.name}", _frames(folder)


def report(data: Path) -> None:
    print(f"{'':20}{'pictures':>9}{'faulty':>8}{'sure':>6}{'CPU ms':>8}")
    for name, images in picture_sets(data):
        found, times_s = [], []
        for image in images:
            began_s = time.process_time()
            found.append(assess(image))
            times_s.append(time.process_time() - began_s)
        faults = Counter(quality.fault.value for quality in found if quality.fault)
        faulty, sure = faults.total() / len(found), np.mean([quality.sure for quality in found])
        print(
            f"{name:20}{len(found):9}{faulty:8.3f}{sure:6.2f}{1000 * np.median(times_s):8.1f}", dict(faults)
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    cv2.setNumThreads(1)
    report(parser.parse_args().data)
