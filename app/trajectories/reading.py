"""Reads paths from the output of `encircle track`, from tables, and from folders of either."""

import json
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from app.errors import AppError
from app.storage.files import read_text
from app.trajectories.hints import TableHints
from app.trajectories.tables import table_samples
from trackers.recursion import Array
from trackers.trajectory import MIN_POINTS, Trajectory, unbroken_trajectories

_SUFFIXES = (".csv", ".tsv", ".txt", ".jsonl", ".ndjson", ".json")
_LARGEST_COORDINATE = 1e6
_LOST_SHARE_TO_REPORT = 0.1
_OWN_MESSAGE = "encircle:"  # standard error, saved along with the output
# Bytes that are not UTF-8 are read as Windows-1252. Digits are alike in every code page, so a wrong guess
# spoils only notes and names, and distinct names stay distinct.
_LEGACY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def _track_samples(text: str, warn: Callable[[str], None]) -> Array:
    """The sighted tips among JSON objects, whether they come a line each, indented, or in one list."""
    text = re.sub(rf"(?m)^\s*({_OWN_MESSAGE}|#|//|```).*", "", text)
    decoder, between = json.JSONDecoder(), re.compile(r"[\s,\[\]\ufeff]*")
    samples, end = [], 0
    while (start := (gap.end() if (gap := between.match(text, end)) else end)) < len(text):
        try:
            row, end = decoder.raw_decode(text, start)
            if "selection" not in row and row["tip"] is not None:
                x, y = row["tip"]
                samples.append((float(row["t"]), float(x), float(y)))
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
            line = text.count("\n", 0, start) + 1
            if samples and isinstance(error, json.JSONDecodeError) and "\n" not in text[start:].rstrip():
                warn(f"line {line} is cut short, and was left out.")
                break
            raise ValueError(
                f'line {line} is not a row of `encircle track`, with "t" and "tip". Mend or delete that line.'
            ) from None
    table = np.array(samples).reshape(-1, 3)
    return table[~np.isnan(table).any(axis=1)]


def _read_file(file: Path, hints: TableHints, warn: Callable[[str], None]) -> list[Trajectory]:
    text = read_text(file, errors="surrogateescape").translate(_LEGACY_BYTES)
    try:
        if re.search(r'(?m)^[\s\[]*\{\s*"', text[:4096]):
            arrays = [_track_samples(text, lambda message: warn(f"{file}: {message}"))]
        else:
            arrays = table_samples(text, hints)
    except ValueError as error:
        raise AppError(f"{file}: {error}") from None
    if not all(np.isfinite(a).all() and (np.abs(a[:, 1:]) <= _LARGEST_COORDINATE).all() for a in arrays):
        raise AppError(f"{file}: a value is infinite, or a position is over a million. Check the columns.")
    paths = [path for samples in arrays for path in unbroken_trajectories(file.name, samples)]
    total = sum(map(len, arrays))
    lost = total - sum(len(path.t) for path in paths)
    if paths and lost > _LOST_SHARE_TO_REPORT * total:
        warn(f"{file}: {lost} of {total} points lie between gaps or out of order, and were left out.")
    return paths


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(f for f in path.glob("[!.]*") if f.suffix.lower() in _SUFFIXES and f.is_file())
    if not files:
        raise AppError(f"{path} holds no file ending in {', '.join(_SUFFIXES)}. Name the files themselves.")
    return files


def read_trajectories(
    paths: Sequence[Path], hints: TableHints, warn: Callable[[str], None]
) -> list[Trajectory]:
    """Every unbroken path in these files and folders; at least one."""
    found = {file: _read_file(file, hints, warn) for path in paths for file in _files(path)}
    empty = [file for file, own in found.items() if not own]
    fault = f"has no run of {MIN_POINTS} points in rising time, at 2 or more a second"
    if len(empty) == len(found):
        raise AppError(f"{empty[0]} {fault}. Record a longer path, sort the rows, or check --time-unit.")
    for file in empty:
        warn(f"{file} {fault}, and was left out.")
    return [path for own in found.values() for path in own]
