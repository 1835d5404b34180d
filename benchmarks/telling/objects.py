"""Naming and refusing by looks alone: over random choices of what is taught and how, and with one thing."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from pathlib import Path

import cv2
import numpy as np

from training.matching.fit import shares
from training.matching.sets import MEASURE_ONLY, photographed, relit
from training.matching.trials import Described, describe
from vision.frame import Image
from vision.images import read_image
from vision.recognition.cues import shortlist
from vision.recognition.features import Features, describe_query, describe_view, summarise
from vision.recognition.matching import compare, shipped_rule

DRAWS = 4
TEACHINGS = ("all views", "one view", "one spot")


def shaken(image: Image, random: np.random.Generator) -> Image:
    """Nearly the same picture, as when views are gathered without turning the thing."""
    height, width = image.shape[:2]
    move = cv2.getRotationMatrix2D(
        (width / 2, height / 2), random.uniform(-12, 12), random.uniform(0.95, 1.2)
    )
    return cv2.warpAffine(image, move, (width, height), borderMode=cv2.BORDER_REFLECT)


def describe_object(folder: Path, random: np.random.Generator) -> dict[str, list[Features]]:
    """Teach from the even pictures, and ask about the odd ones."""
    images = [read_image(path) for path in sorted(folder.iterdir())]
    views = [describe_view(image) for image in images[::2][:4]]
    asked = [relit(image, random) for image in images[1::2][-3:]]
    return {
        "all views": views,
        "one view": views[:1],
        "one spot": views[:1] + [describe_view(shaken(images[0], random)) for _ in range(3)],
        "asked": [describe_query(image, summarise(image)) for image in asked],
    }


def score(objects: dict[str, dict[str, list[Features]]], teaching: str) -> str:
    random, answers = np.random.default_rng(7), []
    for _ in range(DRAWS):
        names = random.permutation(list(objects))[: min(10, len(objects) - 3)].tolist()
        taught = {name: objects[name][teaching] for name in names}
        for name, own in objects.items():
            matches = [shipped_rule().decide(compare(query, taught)) for query in own["asked"]]
            answers += [(name if name in taught else None, match) for match in matches]
    maybe = np.mean(
        [bool(match and match.name == name and not match.sure) for name, match in answers if name]
    )
    return "".join(f"{share:9.2f}" for share in (*shares(answers), maybe))


def report_one_thing(items: Sequence[Described]) -> None:
    """Teach each thing alone. Show it in all its other views, and every other thing in one, taken in turn."""
    matches = defaultdict(list)
    for turn, taught in enumerate(items):
        gists = np.stack([view.gist for view in taught.views])
        for item in items:
            if item is taught:
                queries, rows = item.queries, ["itself"]
            else:
                queries, rows = [item.queries[turn % len(item.queries)]], ["all others"]
                rows += ["its own kind", f"its own kind: {item.group}"] if item.kind == taught.kind else []
            for query in queries:
                (nearest,) = shortlist([taught.name] * len(gists), gists @ query.gist).values()
                match = shipped_rule().decide(
                    compare(query, {taught.name: [taught.views[k] for k in nearest]})
                )
                for row in rows:
                    matches[row].append(
                        (bool(match and match.sure), bool(match and match.strong), bool(match))
                    )
    print(f"{'one thing taught':32}  asked   named  with a note  or might be")
    for row, own in sorted(matches.items()):
        print(f"{row:32}{len(own):7}", *(f"{share:9.3f}" for share in np.mean(own, axis=0)))


def report_corrections(items: Sequence[Described]) -> None:
    """Where a view of a thing was named as another of its kind, reject it, and show both in other views."""

    def named(query: Features, *groups: dict[str, list[Features]]) -> str | None:
        match = shipped_rule().decide(compare(query, groups[0], False, *groups[1:]))
        return match.name if match and match.sure else None

    mistaken: dict[str, list[bool]] = defaultdict(list)
    kept: dict[str, list[bool]] = defaultdict(list)
    for taught, other in permutations(items, 2):
        library, rejected = {taught.name: taught.views[:4]}, other.views[0]
        if taught.kind != other.kind or not named(rejected, library):
            continue
        for way, groups in {
            "before": [library],
            "taught under its own name": [library | {other.name: [rejected]}],
            "rejected with no name": [library, {taught.name: [rejected]}],
        }.items():
            mistaken[way] += [named(query, *groups) == taught.name for query in other.queries[:3]]
            kept[way] += [named(query, *groups) == taught.name for query in taught.queries[:3]]
    for way, own in mistaken.items():
        print(
            f"{way:26} mistaken {np.mean(own):.2f} of {len(own)}; still named right {np.mean(kept[way]):.2f}"
        )


def report(data: Path) -> None:
    cv2.setNumThreads(1)
    print(f"{'':23}    right    wrong  refused    maybe")
    for group in reversed(MEASURE_ONLY):
        random, folders = np.random.default_rng(7), sorted((data / "objects" / group).iterdir())
        objects = {folder.name: describe_object(folder, random) for folder in folders if folder.is_dir()}
        for teaching in TEACHINGS:
            print(f"{group:12}{teaching:11}{score(objects, teaching)}", flush=True)
    items = describe(photographed(data, np.random.default_rng(0)))
    report_one_thing(items)
    report_corrections(items)
