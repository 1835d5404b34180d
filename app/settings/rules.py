"""What a setting may hold, and where in a TOML text it stands."""

import contextlib
import dataclasses
import difflib
import json
import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

Value = TypeVar("Value")


@dataclass(frozen=True)
class Rule:
    """One setting's meaning and allowed values. Its type is that of its default."""

    default: Any
    about: str
    choices: Sequence[Any] = ()
    limits: tuple[float, float] | None = None

    @property
    def allowed(self) -> str:
        """The allowed values, in words."""
        if self.choices:
            return "one of " + ", ".join(json.dumps(choice) for choice in self.choices)
        if self.limits:
            kind = "a whole number" if isinstance(self.default, int) else "a number"
            return f"{kind} from {self.limits[0]:g} to {self.limits[1]:g}"
        if isinstance(self.default, bool):
            return "true or false"
        if isinstance(self.default, tuple):
            return 'a list of names, like ["USB Camera"]'
        return "text in quotes"

    def checked(self, value: object) -> Any:
        """`value` in the setting's own type. Raises ValueError if it is not allowed."""
        kind = type(self.default)
        if kind is tuple and isinstance(value, list | tuple) and all(isinstance(v, str) for v in value):
            return tuple(value)
        if kind in (int, float, bool) and isinstance(value, str):  # "0.5" can mean only one thing
            with contextlib.suppress(ValueError):
                value = json.loads(value.lower())
        if kind is float and type(value) is int:
            value = float(value)
        elif kind is int and isinstance(value, float) and value.is_integer():
            value = int(value)
        elif self.choices and isinstance(value, str):
            value = value.strip().lower()
        if kind is tuple or type(value) is not kind or not self._permits(value):
            raise ValueError(f"must be {self.allowed}")
        return value

    def _permits(self, value: Any) -> bool:
        if self.limits:
            return bool(self.limits[0] <= value <= self.limits[1])
        return not self.choices or value in self.choices


def setting(
    default: Value, about: str, *, choices: Sequence[Value] = (), limits: tuple[float, float] | None = None
) -> Value:
    """A dataclass field that carries its Rule."""
    return dataclasses.field(default=default, metadata={"rule": Rule(default, about, choices, limits)})


def suggestion(name: str, known: Collection[str]) -> str:
    """The remedy for a name that is misspelt, or is in the wrong table."""
    misplaced = [key for key in known if key.rpartition(".")[2] == name.rpartition(".")[2]]
    close = misplaced or difflib.get_close_matches(name.lower(), known, n=1)
    return f"Did you mean {close[0]}?" if close else "Remove it."


def line_of(text: str, keys: Sequence[str]) -> int:
    """The line that defines a nested key in valid TOML.

    TOML parsers keep no positions. Of the lines that mention the key, the right one is the last
    above which the text does not define it yet.
    """
    lines = text.split("\n")
    for index in reversed(range(len(lines))):
        if keys[-1] in lines[index].partition("#")[0] and _lacks("\n".join(lines[:index]), keys):
            return index + 1
    return 1


def _lacks(text: str, keys: Sequence[str]) -> bool:
    try:
        table: Any = tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # cut in the middle of a value
        return False
    for key in keys:
        if not isinstance(table, Mapping) or key not in table:
            return True
        table = table[key]
    return False
