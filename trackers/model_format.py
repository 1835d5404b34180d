"""Motion models as JSON text."""

import dataclasses
import json
import re
from typing import Any

from trackers.errors import TrackerError
from trackers.motion_model import FilterDesign, MotionModel, Perturbation, Vector

FORMAT_VERSION = 1
# Far beyond any useful value, yet close enough that rounding keeps the covariance positive.
_SMALLEST_VARIANCE, _LARGEST_VALUE = 1e-6, 1e6
_ORDERS = {"robust": (3,), "kalman": (3,), "robust_cv": (2,), "kalman_cv": (2,), "kalman_tuned": (2, 3)}


def motion_to_json(motion: MotionModel) -> str:
    """The text of a model file, with each vector on one line."""
    text = json.dumps({"version": FORMAT_VERSION, **dataclasses.asdict(motion)}, indent=2)
    return re.sub(r"\[[^]]*\]", lambda vector: json.dumps(json.loads(vector[0])), text) + "\n"


def motion_from_json(text: str) -> MotionModel:
    """Read a model. The error names the line or key at fault; the caller adds the file and the remedy."""
    try:
        table = json.loads(text)
    except json.JSONDecodeError as error:
        raise TrackerError(f"line {error.lineno} is not valid JSON") from None
    except (RecursionError, ValueError):
        raise TrackerError("it is not a motion model") from None
    version = _entry(table, "version", "")
    if version != FORMAT_VERSION:
        raise TrackerError(f"it has format {version!r}, and this Encircle reads format {FORMAT_VERSION}")
    return MotionModel(**{name: _design(_entry(table, name, ""), name) for name in _ORDERS})


def _entry(table: Any, key: str, within: str) -> Any:
    if not isinstance(table, dict) or key not in table:
        raise TrackerError(f"{within}{key} is missing")
    return table[key]


def _number(value: Any, name: str, lowest: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not lowest <= value <= _LARGEST_VALUE:
        raise TrackerError(f"{name} takes numbers from {lowest:g} to {_LARGEST_VALUE:g}, not {value!r}")
    return float(value)


def _vector(table: Any, key: str, within: str, lengths: tuple[int, ...], lowest: float = 0.0) -> Vector:
    values = _entry(table, key, within)
    if not isinstance(values, list) or len(values) not in lengths:
        raise TrackerError(f"{within}{key} must list {' or '.join(map(str, lengths))} numbers")
    return tuple(_number(value, within + key, lowest) for value in values)


def _design(table: Any, name: str) -> FilterDesign:
    q = _vector(table, "q", f"{name}.", _ORDERS[name], _SMALLEST_VARIANCE)
    r = _number(_entry(table, "r", f"{name}."), f"{name}.r", _SMALLEST_VARIANCE)
    model, within = _entry(table, "perturbation", f"{name}."), f"{name}.perturbation."
    if model is None:
        return FilterDesign(q, r)
    per_axis = _entry(model, "per_axis", within)
    if not isinstance(per_axis, bool):
        raise TrackerError(f"{within}per_axis must be true or false")
    m, ef, eg = (
        _vector(model, key, within, (len(q) if per_axis else 2 * len(q),)) for key in ("m", "ef", "eg")
    )
    alpha = _number(_entry(model, "alpha", within), f"{within}alpha", 0.001)
    return FilterDesign(q, r, Perturbation(m, ef, eg, per_axis, alpha))
