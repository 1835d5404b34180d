"""How well the outline fits what is pointed at. The desks are real, and the finger is drawn."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np

from vision.fingertip import Fingertip
from vision.frame import Box, Image
from vision.images import read_image
from vision.selection.pointed import pointed_region

# Model-labelled, by the number of the picture in stills/no-hand.
THINGS = {
    1: {
        "can": Box(44, 257, 43, 63),
        "keyboard": Box(202, 256, 186, 54),
        "mouse": Box(378, 319, 31, 40),
        "mug": Box(444, 288, 44, 64),
        "tape": Box(536, 292, 72, 56),
        "book": Box(498, 220, 96, 58),
        "monitor": Box(236, 96, 152, 164),
        "telephone": Box(424, 217, 88, 76),
    },
    4: {
        "book": Box(38, 301, 158, 96),
        "mug": Box(42, 230, 46, 44),
        "bowl": Box(420, 249, 56, 45),
        "die": Box(477, 265, 88, 80),
        "can": Box(442, 307, 36, 72),
        "carton": Box(440, 161, 35, 70),
        "vase": Box(331, 208, 32, 45),
    },
    6: {
        "can": Box(31, 92, 40, 58),
        "die": Box(107, 76, 78, 73),
        "book": Box(301, 43, 87, 43),
        "mug": Box(269, 49, 39, 38),
        "plate": Box(222, 94, 68, 30),
    },
    9: {
        "book": Box(107, 262, 114, 66),
        "can": Box(572, 240, 42, 58),
        "die": Box(167, 110, 56, 56),
        "bowl": Box(220, 143, 47, 38),
    },
}
TUNED_ON, LEFT_OUT = (1, 4), (6, 9)
_FINGER_WIDTH_PX = 26
# The finger's lean in radians, its gap in pixels, and how far it aims off the middle, in widths.
_APPROACHES = ((0.0, 20, 0.3), (-0.6, 4, 0.0), (0.3, -14, -0.2))


def _far_and_near(desk: Image, box: Box) -> Iterator[tuple[Image, Box]]:
    yield desk, box
    part, zoom = Box.around(box.centre, 240, (desk.shape[1], desk.shape[0])), 2
    near = Box(*(zoom * length for length in (box.x - part.x, box.y - part.y, box.w, box.h)))
    yield cv2.resize(part.crop(desk), None, fx=zoom, fy=zoom), near


def trials(data: Path, numbers: Sequence[int]) -> Iterator[tuple[Image, Fingertip, Box]]:
    for number in numbers:
        whole = read_image(data / f"stills/no-hand/tumdesk_{number}.jpg")
        for desk, box in (view for own in THINGS[number].values() for view in _far_and_near(whole, own)):
            for lean, gap_px, off in _APPROACHES:
                along = np.array([np.sin(lean), -np.cos(lean)])
                reach = min(
                    side / 2 / max(abs(part), 1e-6) for side, part in zip(box[2:], along, strict=True)
                )
                tip = np.add(box.centre, (off * box.w, 0)) - along * (reach + gap_px + _FINGER_WIDTH_PX / 2)
                ends = tip.astype(int).tolist(), (tip - 600 * along).astype(int).tolist()
                image = cv2.line(desk.copy(), *ends, (115, 140, 195), _FINGER_WIDTH_PX, cv2.LINE_AA)
                yield image, Fingertip(tuple(tip), 1.0, _FINGER_WIDTH_PX, tuple(along)), box


def overlap(first: Box, second: Box) -> float:
    shared = Box(first.x - second.x, first.y - second.y, first.w, first.h).clipped((second.w, second.h))
    return shared.w * shared.h / (first.w * first.h + second.w * second.h - shared.w * shared.h)


def report(data: Path) -> None:
    overlaps, started = [], time.process_time()
    for image, finger, box in trials(data, LEFT_OUT):
        overlaps.append(
            overlap(Box(*cv2.boundingRect(np.array(pointed_region(image, finger), np.float32))), box)
        )
    print(
        f"{len(overlaps)} pointings: the outline's box overlaps the thing's by {np.mean(overlaps):.2f} "
        f"on average, and by half or more in {np.mean(np.array(overlaps) >= 0.5):.2f}; "
        f"{(time.process_time() - started) / len(overlaps) * 1000:.0f} ms each"
    )
