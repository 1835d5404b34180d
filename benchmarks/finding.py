"""How well things are found in pictures, and at what cost: `python -m benchmarks.finding PART...`.

The rooms are composed, from other seeds than the rule was fitted on. Figures are shares: of what is
there, how much is found; and of all searches, how many point at a wrong place.
"""

import argparse
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import psutil

from app.library.store import Library
from app.seeking.seeker import Seeker, Sighting
from training.finding.scenes import household
from vision.frame import Box, Image
from vision.images import read_image, scaled
from vision.locating.poses import box_of
from vision.reading.codes.decoding import find_codes

FRAME_SIZE = (1280, 720)
FIRST_SEED = 100
Trial = tuple[str, Sighting | None, Box | None]
"""A group's name, what was seen, and where the thing is."""


def _taught(data: Path, library: Library, seed: int) -> list[tuple[Image, dict[int, Box]]]:
    home = household(data, seed)
    for number, thing in enumerate(home.things):
        library.add_views(f"item {number}", thing.views)
    return home.scenes


def things(data: Path, folder: Path, count: int) -> Iterator[Trial]:
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        scenes = _taught(data, library := Library(folder / str(seed)), seed)
        for number in range(len(library.objects())):
            seeker = Seeker(library, f"item {number}")
            yield from (("things", seeker.search(scene), boxes.get(number)) for scene, boxes in scenes)


def rooms(data: Path, count: int, first: int = FIRST_SEED) -> list[Image]:
    paths = sorted(data.glob("hands/backdrop-rooms/*.webp"))[first : first + count]
    return [cv2.resize(read_image(path), FRAME_SIZE, interpolation=cv2.INTER_CUBIC) for path in paths]


def far_codes(data: Path, backdrops: list[Image], half: int) -> Iterator[tuple[bool, Image, Box]]:
    """Every second photo of a code, turned, blurred and shrunk to between 60 and 160 px, in a room."""
    random = np.random.default_rng(half)
    for number, path in enumerate(sorted(data.glob("reading/codes/*.webp"))[half::2]):
        photo = read_image(path)[..., :3]
        codes = [code.outline for code in find_codes(cv2.cvtColor(photo, cv2.COLOR_BGR2GRAY))]
        if not codes or codes[0] is None:
            continue
        photo = scaled(photo, random.uniform(60, 160) / max(box_of(codes[0])[2:]))
        rows, columns = photo.shape[:2]
        turn = cv2.getRotationMatrix2D((columns / 2, rows / 2), random.uniform(0, 360), 1)
        turn[:, 2] += random.uniform(0.25, 0.75, 2) * FRAME_SIZE - (columns / 2, rows / 2)
        scene = backdrops[number % len(backdrops)].copy()
        cv2.warpAffine(photo, turn, FRAME_SIZE, scene, borderMode=cv2.BORDER_TRANSPARENT)
        corners = np.array([(0, 0, 1), (columns, 0, 1), (columns, rows, 1), (0, rows, 1)]) @ turn.T
        yield (
            path.name.startswith("qr"),
            cv2.GaussianBlur(scene, (0, 0), random.uniform(0.4, 1)),
            box_of(corners),
        )


def codes(data: Path, folder: Path, count: int) -> Iterator[Trial]:
    names, backdrops = ("barcode", "QR code"), rooms(data, 10 * count)
    seekers = [Seeker(Library(folder), name) for name in names]
    for square, scene, box in far_codes(data, backdrops, half=1):
        yield names[square], seekers[square].look(scene), box
    for number, room in enumerate(backdrops):
        yield "no code", seekers[number % 2].look(room), None


def everyday(data: Path, folder: Path, count: int) -> Iterator[Trial]:
    """False alarms: small things are sought in rooms, which seldom show one."""
    names = "keys", "wallet", "mug", "phone", "remote control", "glasses", "scissors", "pen"
    for number, room in enumerate(rooms(data, 10 * count)):
        yield "everyday names", Seeker(Library(folder), names[number % len(names)]).search(room), None


def speed(data: Path, folder: Path, count: int) -> Iterator[Trial]:
    """CPU time of a look at 720p, after the first, while the thing is out of view and then in view."""
    scenes = _taught(data, library := Library(folder / "speed"), FIRST_SEED)
    for words, number in (("item 4", 4), ("item 5", 5), ("barcode", 0), ("mug", 0)):
        seeker = Seeker(library, words)
        shown = cv2.resize(next(scene for scene, boxes in scenes if number in boxes), FRAME_SIZE)
        for state, frames in (("absent", rooms(data, 7)), ("in view", [shown] * 7))[: 1 + bool(number)]:
            times_ms = []
            for frame in frames:
                start = time.process_time()
                seeker.look(frame)
                times_ms.append(1000 * (time.process_time() - start))
            print(f"{words}, {state}: median {np.median(times_ms[1:]):.0f} ms, most {max(times_ms):.0f} ms")
    print(f"memory: {psutil.Process().memory_info().rss / 1e6:.0f} MB")
    yield from ()


def report(trials: Iterator[Trial]) -> None:
    shares: dict[str, list[bool]] = defaultdict(list)
    for group, seen, box in trials:
        right = bool(seen and box and box.contains(seen.box.centre))
        for level, said in (("sure", bool(seen and seen.sure)), ("sure or might be", bool(seen))):
            shares[f"{group}, {level}: found"] += [said and right] * bool(box)
            shares[f"{group}, {level}: wrong"].append(said and not right)
    for name, own in shares.items():
        if own:
            print(f"{name} {np.mean(own):.3f} of {len(own)}")


def main() -> None:
    parts = {part.__name__: part for part in (things, codes, everyday, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=parts)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--count", type=int, default=4, help="households, or tens of rooms")
    args = parser.parse_args()
    if not (args.data / "objects").is_dir():
        parser.error(f"{args.data} holds no folder of objects")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.parts:
            report(parts[name](args.data, Path(folder), args.count))


if __name__ == "__main__":
    main()
