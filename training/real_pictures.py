"""Loads the public data sets as labelled pictures. The sets marked "measure only" are never opened."""

import json
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np

from training.labels import finger_width, mask_from_landmarks, tips_from_landmarks, tips_from_mask
from training.picture import STORED_FINGER_PX, UNKNOWN, Picture, tip_rows
from training.split import scene_of
from vision.frame import Image

_FRAME_STEP = 3  # neighbouring frames teach nothing new
_MASK_STEP = 9  # GrabCut is slow
# Public-domain and CC0 photos that ship inside scikit-image.
_SAMPLE_PHOTOS = ("astronaut", "brick", "camera", "chelsea", "coffee", "coins", "grass", "gravel", "rocket")


def _read(path: Path, flags: int = cv2.IMREAD_COLOR) -> Image:
    image = cv2.imdecode(np.fromfile(path, np.uint8), flags)
    if image is None:
        raise SystemExit(f"Cannot decode {path}. Fetch the data again.")
    return image


def _labelled_frames(folder: Path, step: int) -> Iterator[tuple[dict, int, Image, str]]:
    for label_file in sorted(folder.glob("*.json")):
        label = json.loads(label_file.read_text())
        count = len(label.get("landmarks") or label.get("tip") or ())
        clip = next(path for path in folder.glob(f"{label_file.stem}.*") if path != label_file)
        capture = cv2.VideoCapture(str(clip))
        capture.set(
            cv2.CAP_PROP_ORIENTATION_AUTO, 0
        )  # the phone clips were labelled as stored, on their side
        for index in range(count):
            if capture.grab() and index % step == 0:
                yield (
                    label,
                    index,
                    capture.retrieve()[1],
                    scene_of(folder.name, clip.stem, label.get("scene")),
                )


def with_landmarks(folder: Path, pointing: bool) -> Iterator[Picture]:
    for label, index, image, scene in _labelled_frames(folder, _FRAME_STEP):
        if not label["landmarks"][index] or (pointing and not label["tip"][index]):
            continue
        points = np.array(label["landmarks"][index], np.float64)
        if pointing:
            points[8] = label["tip"][index]
        whole = Picture(image, finger_width(points), tips_from_landmarks(points, pointing), None, scene)
        picture = whole.stored()
        mask = None
        if index % _MASK_STEP == 0:
            mask = mask_from_landmarks(
                picture.image, points * picture.finger_px / whole.finger_px, picture.finger_px
            )
        yield Picture(picture.image, picture.finger_px, picture.tips, mask, scene)


def _ti1k_picture(
    image: Image, tip: list[float], thumb: list[float], hand: list[float], scene: str
) -> Picture:
    rows = [
        [*tip, UNKNOWN, UNKNOWN, UNKNOWN, 1.0, UNKNOWN],
        [*thumb, UNKNOWN, UNKNOWN, UNKNOWN, 0.0, UNKNOWN],
    ]
    return Picture(image, float(np.sqrt(hand[2] * hand[3])) / 7, tip_rows(rows), None, scene).stored()


def ti1k(data: Path) -> Iterator[Picture]:
    folder = data / "stills" / "ti1k"
    for name, label in json.loads((folder / "labels.json").read_text()).items():
        scene = scene_of("ti1k", Path(name).stem)
        yield _ti1k_picture(_read(folder / name), label["tip"], label["thumb"], label["hand"], scene)
    for label, index, image, scene in _labelled_frames(data / "clips" / "ti1k", 1):
        yield _ti1k_picture(image, label["tip"][index], label["thumb"][index], label["hand"][index], scene)


def hgr(data: Path) -> Iterator[Picture]:
    folder = data / "stills" / "hgr"
    for name, label in json.loads((folder / "labels.json").read_text()).items():
        stem = Path(name).stem
        mask = (_read(folder / "masks" / f"{stem}.png", cv2.IMREAD_GRAYSCALE) > 127).astype(np.uint8) * 255
        # One finger is a raised thumb in the first series, and the index finger in the second.
        pointer = float("hgr2B" in stem) if label["fingers"] == 1 else UNKNOWN
        if found := tips_from_mask(mask, label["fingers"], pointer):
            yield Picture(_read(folder / name), found[1], found[0], mask, scene_of("hgr", stem)).stored()


def _scenery(image: Image, scene: str, hand_free: bool) -> Picture:
    mask = np.zeros(image.shape[:2], np.uint8) if hand_free else None
    picture = Picture(image, max(image.shape) / 24, mask=mask, scene=scene).stored()
    return (
        picture
        if picture.finger_px >= STORED_FINGER_PX - 1
        else picture.scaled(STORED_FINGER_PX / picture.finger_px)
    )


def scenery(data: Path) -> Iterator[Picture]:
    """Pictures with no pointing finger: things, faces, and hands that hold something."""
    import skimage.data

    for name in _SAMPLE_PHOTOS:
        photo = getattr(skimage.data, name)()
        image = cv2.cvtColor(photo, cv2.COLOR_GRAY2BGR if photo.ndim == 2 else cv2.COLOR_RGB2BGR)
        yield _scenery(image, "samples", hand_free=True)
    for pattern, scene, hand_free in (
        ("stills/produce/*/*.jpg", "produce", False),
        ("objects/grocery/*/*.jpg", "grocery", False),
        ("reading/text/*.jpg", "signs", True),
        ("reading/codes/*.webp", "codes", False),
        ("stills/hagrid/fist/*.jpg", "samples", False),
    ):
        for path in sorted(data.glob(pattern)):
            yield _scenery(_read(path), scene, hand_free)
    for path in sorted(data.glob("stills/egohands/*.jpg")):
        # These hands are busy with cards and chessmen; whether a finger is up is not labelled.
        hands = _read(path.parent / "masks" / f"{path.stem}.png", cv2.IMREAD_GRAYSCALE)
        covered = cv2.inpaint(
            _read(path), cv2.dilate((hands > 0).astype(np.uint8), np.ones((9, 9))), 2, cv2.INPAINT_TELEA
        )
        yield _scenery(covered, "egohands", hand_free=True)


def real_pictures(data: Path) -> dict[str, list[Picture]]:
    """All the real pictures, by kind."""
    return {
        "worn": list(with_landmarks(data / "clips" / "egogestar", pointing=True)),
        "webcam": list(with_landmarks(data / "clips" / "assorted", pointing=False)),
        "pinch": list(ti1k(data)),
        "counting": list(hgr(data)),
        "scenery": list(scenery(data)),
    }
