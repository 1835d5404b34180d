"""The figures of `score.py`, computed in this process so that any weights and contender can be scored."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median
from typing import Any

from benchmarks.fingertips.contenders import Contender
from benchmarks.fingertips.footage import Clip
from benchmarks.loops import RIGHT_OVERLAP, hull_overlap
from vision.frame import Image
from vision.selection.loop import loop_from_path
from vision.similarity import as_complex

_TIP_RADIUS_PX = 25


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


def stills_right(contender: Contender, labelled: Sequence[tuple[Image, dict[str, Any]]]) -> float:
    """The share with the tip in its place, or with no tip where the label has none."""
    tips = contender.detect(image for image, _ in labelled)
    return fmean(
        tip is not None and math.dist(tip, label["tip"]) <= _TIP_RADIUS_PX if "tip" in label else tip is None
        for tip, (_, label) in zip(tips, labelled, strict=True)
    )


def jitter_px(contender: Contender, clip: Clip) -> float:
    """The median step of the tip between frames."""
    tips = [result.tip for result in contender.track(clip.frames) if result.tip]
    return median(map(math.dist, tips, tips[1:])) if len(tips) > 1 else math.nan
