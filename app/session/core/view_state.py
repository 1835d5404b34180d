"""All that a display needs, as one frozen record, and the place where the newest one is kept."""

from __future__ import annotations

import dataclasses
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from app.dialogue import Expected
from app.protocol import NEXT_COMMAND, Command, State, accepted_commands
from app.settings.tables import Settings
from speech.commands import SPOKEN_COMMANDS
from vision.following.observation import Observation
from vision.frame import Box, Frame, Image, Point

if TYPE_CHECKING:
    from app.calibration.view import CalibrationView
    from app.pointing.pointer import PointerState
    from app.telling.teller import Answer

ClipState = Literal["waiting", "playing", "paused", "ended"]


@dataclass(frozen=True, eq=False)
class Message:
    """A line of text, and when it arose on `time.monotonic()`, so that a display can let it fade."""

    text: str
    at: float


@dataclass(frozen=True, eq=False)
class Result:
    """The current snap. Pictures are BGRA and never mirrored."""

    cutout: Image
    tight: Image | None = None
    """The cut-out tightened to the object, once it is known."""
    answer: Answer | None = None
    """Set once it has been told."""
    saved: bool = True
    """False for a thing that was pointed at, until it is snapped."""


@dataclass(frozen=True)
class Question:
    """An open question of the teaching dialogue."""

    text: str
    kind: Expected


@dataclass(frozen=True)
class Gathering:
    """Views of a thing that is held up inside `box` are being collected."""

    name: str
    box: Box
    progress: float


@dataclass(frozen=True)
class Guide:
    """What exploring and finding draw. Outlines are in the frame's pixels."""

    sought: str = ""
    """Empty while exploring."""
    labels: tuple[tuple[str, tuple[Point, ...]], ...] = ()
    touched: int | None = None
    """Which of the labels the finger is on."""
    target: tuple[Point, ...] | None = None
    move: Literal["left", "right", "up", "down", "here"] | None = None
    """As the wearer has it."""


@dataclass(frozen=True)
class Hearing:
    engine: str = ""
    """The recogniser's name; empty while there is none."""
    listening: bool = False
    speaking: bool = False
    level: float = 0.0
    """The microphone's input, from 0 to 1."""
    arriving: bool = False
    """Sound reaches the recogniser: there is a microphone, and it works."""


@dataclass(frozen=True)
class Diagnostics:
    frames_per_s: float = 0.0
    stage_ms: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class ViewState:
    """Coordinates are pixels of `frame`. A part that has not changed stays the same object."""

    settings: Settings = field(default_factory=Settings)
    source_name: str = ""
    demo: bool = False
    """The scripted demo is playing, on a throwaway library."""
    clip: ClipState | None = None
    """None unless the source is a recording that is played by the clock."""
    frame: Frame | None = None
    arrived_at: float = 0.0
    """When `frame` came from its source, on `time.monotonic()`."""
    observation: Observation | None = None
    """None while the detector loads, and during calibration and gathering."""

    state: State = State.WAITING
    words: Mapping[str, str] = field(
        default_factory=lambda: {name: each.phrases[0] for name, each in SPOKEN_COMMANDS.items()}
    )
    """What to say for each command, in the user's vocabulary."""
    path: Sequence[Point] = ()
    loop: tuple[Point, ...] | None = None
    asked: bool = False
    """The loop is an outline that was found, and not drawn."""
    closed: bool = False
    """The path being drawn has come round to a loop."""
    in_view: bool = True
    """False while the circled object is outside the picture."""
    result: Result | None = None
    busy: bool = False
    """An answer has been asked for, and is not ready yet."""
    more_parts: int = 0
    """How many parts of the answer "go on" still holds."""
    sentence: str = ""
    """The sentence or row of the answer that the listener has reached."""
    question: Question | None = None
    library_revision: int = 0
    """Rises whenever the session changes or replaces its library."""

    caption: Message | None = None
    """The last thing said."""
    notice: Message | None = None
    """The last fault or warning."""
    heard: Message | None = None
    hearing: Hearing = Hearing()

    calibration: CalibrationView | None = None
    gathering: Gathering | None = None
    guide: Guide | None = None
    pointer: PointerState | None = None
    drives_system_pointer: bool = False
    recording: Path | None = None
    diagnostics: Diagnostics | None = None
    """None unless asked for. The skin mask and heat map are in `observation.sighting`."""

    @property
    def commands(self) -> tuple[Command, ...]:
        """The commands that can be given now."""
        return accepted_commands(self.state, unsaved=bool(self.result and not self.result.saved))

    @property
    def next_command(self) -> Command:
        return NEXT_COMMAND[self.state]

    @property
    def mirrored(self) -> bool:
        """Whether the live picture is to be flipped. A worn display never is."""
        return self.settings.display.mode == "desktop" and self.source_name in self.settings.camera.mirrored


class ViewStore:
    """Holds the newest ViewState. Any thread may update it."""

    def __init__(self, view: ViewState, on_change: Callable[[], None]) -> None:
        self.view = view
        self._on_change = on_change
        self._lock = threading.Lock()

    def update(self, **changes: Any) -> None:
        with self._lock:
            self.view = dataclasses.replace(self.view, **changes)
        self._on_change()
