"""The JSON lines of `encircle run --stream`."""

from app.pointing.pointer import PointerState
from vision.following.observation import Observation
from vision.frame import Point


def _rounded(xy: Point | None) -> list[float] | None:
    return None if xy is None else [round(float(xy[0]), 1), round(float(xy[1]), 1)]


def pointer_rows(observation: Observation, state: PointerState) -> list[dict[str, object]]:
    """One `pointer` row for the frame, then a row for each press, release and click in it."""
    t, xy = round(observation.t, 3), _rounded(state.xy)
    pointer: dict[str, object] = {
        "t": t,
        "event": "pointer",
        "frame": observation.frame,
        "xy": xy,
        "pressed": state.pressed,
        "dwell": round(state.dwell_progress, 2),
        "tips": [{"id": tip.id, "xy": _rounded(tip.xy)} for tip in observation.tips],
    }
    events: list[dict[str, object]] = [{"t": t, "event": event, "xy": xy} for event in state.events]
    return [pointer, *events]
