"""The figures of `score.py`, computed in this process so that any weights and contender can be scored."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median
from typing import Any

import cv2

from benchmarks.fingertips.contenders import Contender
from benchmarks.fingertips.footage import Clip, Still
from benchmarks.loops import RIGHT_OVERLAP, hull_overlap
from vision.frame import Frame, Image, Point
from vision.selection.loop import loop_from_path
from vision.similarity import as_complex

_TIP_RADIUS_PX, _BOX_MARGIN_PX = 25, 10
_FPS, _ENTRY_FRAMES, _SEARCH_PHASES = 30, 12, 6


class ClipScore:
    """Adds clips up, one at a time."""

    def __init__(self) -> None:
        self._samples: dict[str, list[float]] = defaultdict(list)

    def add(self, contender: Contender, clip: Clip) -> None:
        results, samples = contender.track(clip.frames), self._samples
        truths = dict(enumerate(clip.label.get("tip", ())))
        for frame, (tip, cpu_s) in zip(clip.frames, results, strict=True):
            samples["cpu_ms"].append(1000 * cpu_s)
            samples["no_tip"].append(tip is None)
            if truth := truths.get(frame.index):
                hit = tip is not None and math.dist(tip, truth) <= _TIP_RADIUS_PX
                samples["tip_hit"].append(hit)
                samples["tip_wrong"].append(tip is not None and not hit)
        path = [result.tip for result in results if result.tip]
        loop = loop_from_path(path, clip.frames[0].size) if path else None
        if clip.label.get("gesture") == "loop" and any(truths.values()):
            drawn = [truth for truth in truths.values() if truth]
            samples["loop_right"].append(
                loop is not None and hull_overlap(as_complex(loop), as_complex(drawn)) >= RIGHT_OVERLAP
            )
        elif clip.label.get("gesture") == "stroke":
            samples["stroke_refused"].append(loop is None)

    def __getitem__(self, figure: str) -> float:
        return fmean(self._samples[figure])

    def count(self, figure: str) -> int:
        return len(self._samples[figure])


def is_right(tip: Point | None, label: dict[str, Any]) -> bool:
    """Whether the tip is in its place, or is missing where the label has none."""
    if tip is None:
        return not {"tip", "tip_boxes"} & label.keys()
    if "tip" in label:
        return math.dist(tip, label["tip"]) <= _TIP_RADIUS_PX
    return any(
        -_BOX_MARGIN_PX <= tip[0] - x <= w + _BOX_MARGIN_PX
        and -_BOX_MARGIN_PX <= tip[1] - y <= h + _BOX_MARGIN_PX
        for x, y, w, h in label.get("tip_boxes", ())
    )


def stills_right(contender: Contender, labelled: Sequence[Still]) -> float:
    tips = contender.detect(image for image, _ in labelled)
    return fmean(is_right(tip, label) for tip, (_, label) in zip(tips, labelled, strict=True))


def entry_delays_s(contender: Contender, clip: Clip, empty: Image) -> list[float]:
    """From a cut to a labelled finger, until it is reported, for each phase of the search."""
    labelled = [frame for frame in clip.frames if clip.label["tip"][frame.index]][:_ENTRY_FRAMES]
    delays = []
    for lead in range(1, _SEARCH_PHASES + 1):
        images = [cv2.resize(empty, labelled[0].size)] * lead + [frame.image for frame in labelled]
        results = contender.track(Frame(image, index / _FPS, index) for index, image in enumerate(images))[
            lead:
        ]
        hits = [
            is_right(result.tip, {"tip": clip.label["tip"][frame.index]})
            for result, frame in zip(results, labelled, strict=True)
        ]
        delays.append(hits.index(True) / _FPS if any(hits) else math.inf)
    return delays


def jitter_px(contender: Contender, clip: Clip) -> float:
    """The median step of the tip between frames."""
    tips = [result.tip for result in contender.track(clip.frames) if result.tip]
    return median(map(math.dist, tips, tips[1:])) if len(tips) > 1 else math.nan
