"""The callbacks through which a session reaches whoever runs it."""

from collections.abc import Callable
from dataclasses import dataclass

from app.pointing.pointer import PointerState


@dataclass(frozen=True)
class Callbacks:
    changed: Callable[[], None]
    pointer: Callable[[PointerState], None]
    event: Callable[[dict[str, object]], None]
