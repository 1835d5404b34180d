"""Hand models as JSON, and the ones that ship."""

import json
import math
from dataclasses import asdict, fields, is_dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from assets import asset_path
from trackers.particles.dynamics import HandDynamics
from vision.detectors.contour.hand_model import (
    MAX_CONTROL_POINTS,
    MIN_CONTROL_POINTS,
    EdgeModel,
    HandColour,
    HandModel,
    HandShape,
)
from vision.detectors.contour.spline import finger_of, signed_area
from vision.errors import VisionError
from vision.frame import Point

FORMAT_VERSION = 1
STANDARD = "standard"
"""The model that holds every shipped shape."""
SHIPPED_SHAPES = ("back", "wearer", "open", "pinch")
_MAX_SHAPES = 8
_MAX_COORDINATE = 1e6
# The least and greatest value of each parameter that the tracker can work with.
_RANGES = {
    "mean": (-7.0, 7.0),
    "persistence": (0.0, 0.9999),
    "spread": (0.001, 7.0),
    "position_noise": (0.001, 10.0),
    "mode_change": (0.0, 1.0),
    "miss": (0.001, 0.999),
    "interior_features": (0.001, 8.0),
    "exterior_features": (0.001, 8.0),
}
# A finger that is thinner, as a share of the root of the hand's area, has collapsed.
_THINNEST_FINGER = 0.03


def _number(value: Any, key: str, least: float, greatest: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= greatest:
        raise VisionError(f"{key} must be a number from {least:g} to {greatest:g}")
    return float(value)


def _pairs(value: Any, key: str) -> tuple[Point, ...]:
    if not isinstance(value, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in value):
        raise VisionError(f"{key} must be a list of pairs of numbers")
    limits = -_MAX_COORDINATE, _MAX_COORDINATE
    return tuple((_number(x, key, *limits), _number(y, key, *limits)) for x, y in value)


def _table(value: Any, key: str, known: set[str]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise VisionError(f"{key} must be a JSON object")
    if unknown := sorted(value.keys() - known):
        raise VisionError(f"{key} has the unknown key {unknown[0]!r}")
    return value


def _parameters(defaults: Any, value: Any, key: str) -> Any:
    """`defaults`, a dataclass of numbers and of such dataclasses, with what the file sets."""
    changes = {}
    for name, item in _table(value, key, {field.name for field in fields(defaults)}).items():
        default, path = getattr(defaults, name), f"{key}.{name}"
        nested = is_dataclass(default)
        changes[name] = _parameters(default, item, path) if nested else _number(item, path, *_RANGES[name])
    return replace(defaults, **changes)


def check_shape(shape: HandShape) -> None:
    """Raise VisionError unless the shape can be tracked."""
    count = len(shape.point)
    if not MIN_CONTROL_POINTS <= count <= MAX_CONTROL_POINTS or len(shape.click) != count:
        raise VisionError(
            f"both poses need the same number of points, from {MIN_CONTROL_POINTS} to {MAX_CONTROL_POINTS}"
        )
    if not 1 < shape.tip < count - 2:
        raise VisionError("the fingertip needs two points or more on either side of it")
    areas = [signed_area(np.array(pose)) for pose in (shape.point, shape.click)]
    if areas[0] * areas[1] <= 0:
        raise VisionError("both poses must enclose a hand, and run round it the same way")
    for pose, area in zip((shape.point, shape.click), areas, strict=True):
        if finger_of(pose, shape.tip).width < _THINNEST_FINGER * math.sqrt(abs(area)):
            raise VisionError("the pointing finger has no width")
    if shape.point == shape.click:
        raise VisionError("the click pose must differ from the point pose")


def _shape(value: Any) -> HandShape:
    table = _table(value, "a shape", {"name", "point", "click", "tip"})
    tip = int(_number(table.get("tip"), "tip", 0, MAX_CONTROL_POINTS))
    point, click = (_pairs(table.get(pose), pose) for pose in ("point", "click"))
    shape = HandShape(str(table.get("name", "")), point, click, tip)
    check_shape(shape)
    return shape


def _colour(value: Any) -> HandColour:
    table = _table(value, "colour", {"mean", "covariance"})
    (mean,), rows = _pairs([table.get("mean")], "colour.mean"), _pairs(table.get("covariance"), "covariance")
    if len(rows) != 2 or np.linalg.eigvalsh(rows).min() <= 0 or not math.isclose(rows[0][1], rows[1][0]):
        raise VisionError("covariance must be a symmetric, positive 2x2 matrix")
    return HandColour(mean, (rows[0], rows[1]))


def decode_model(text: str) -> HandModel:
    """Parse and check a model. A VisionError's message is a clause that names the fault."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise VisionError(f"line {error.lineno} is not valid JSON") from None
    except (RecursionError, ValueError):
        raise VisionError("it is not a hand model") from None
    version = document.get("version") if isinstance(document, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise VisionError(f"it has format {version}, from a newer Encircle")
    if version != FORMAT_VERSION:
        raise VisionError("it is not a hand model")
    table = _table(document, "the model", {"version", "shapes", "dynamics", "edges", "colour"})
    shapes = table.get("shapes")
    if not isinstance(shapes, list) or not 0 < len(shapes) <= _MAX_SHAPES:
        raise VisionError(f"shapes must list 1 to {_MAX_SHAPES} shapes")
    return HandModel(
        tuple(map(_shape, shapes)),
        _parameters(HandDynamics(), table.get("dynamics", {}), "dynamics"),
        _parameters(EdgeModel(), table.get("edges", {}), "edges"),
        None if table.get("colour") is None else _colour(table["colour"]),
    )


def encode_model(model: HandModel) -> str:
    """One line for each top-level key."""
    document = {"version": FORMAT_VERSION, **asdict(model)}
    return "{\n" + ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in document.items()) + "\n}\n"


@cache
def shipped_model(name: str = STANDARD) -> HandModel:
    """`standard`, or one of SHIPPED_SHAPES alone."""
    if name == STANDARD:
        return HandModel(tuple(shipped_model(shape).shapes[0] for shape in SHIPPED_SHAPES))
    return decode_model(asset_path("hands", f"{name}.json").read_text(encoding="utf-8"))
