"""What speech, keys, buttons and `--commands` all come to."""

from dataclasses import dataclass

DICTATED = "dictated"
"""Stands for a command when the words are the name or the description that a question asked for."""
TYPED = "typed"
"""The same, for words that cannot have been misheard."""


@dataclass(frozen=True)
class Request:
    command: str
    """A command's name, "yes" or "no", `DICTATED` or `TYPED`."""
    about: str = ""
    """What it names, as "keys" in "where are my keys"; or the words that were typed."""
    hearings: tuple[str, ...] = ()
    """What may have been dictated, the likeliest first."""
    whether: bool = False
    """A `lookup` asks whether the thing contains `about`, and not how much of it."""
