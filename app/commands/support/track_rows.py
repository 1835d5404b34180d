"""Observations as the JSON of `track` and `detect`."""

from collections.abc import Sequence

from vision.following.observation import NumberedTip, Observation
from vision.frame import Box, Point


def point_row(point: Point | None) -> list[float] | None:
    return None if point is None else [round(float(value), 1) for value in point]


def _box_row(box: Box | None) -> list[int] | None:
    return None if box is None else [int(value) for value in box]


def tip_rows(tips: Sequence[NumberedTip]) -> list[dict[str, object]]:
    return [{"id": int(tip.id), "xy": point_row(tip.xy)} for tip in tips]


def track_row(observation: Observation) -> dict[str, object]:
    return {
        "frame": observation.frame,
        "t": round(observation.t, 4),
        "tip": point_row(observation.tip),
        "tips": tip_rows(observation.tips),
        "hand": _box_row(observation.sighting.hand),
        "pressed": bool(observation.sighting.pressed),
        "window": _box_row(observation.window),
    }
