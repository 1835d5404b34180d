"""The spoken protocol, as a table of transitions. It knows nothing of pixels, sound, files or Qt."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto


class State(StrEnum):
    WAITING = "waiting"
    TRACKING = "tracking"
    REVIEW = "review"
    SNAPPED = "snapped"
    TOLD = "told"


class Command(StrEnum):
    START = "start"
    CLEAR = "clear"
    STOP = "stop"
    SNAP = "snap"
    TELL = "tell"
    RESET = "reset"


class Effect(Enum):
    """What the application has to do on a step. None of these deletes a saved snap."""

    BEGIN_PATH = auto()
    KEEP_LOOP = auto()
    FORGET = auto()
    SNAP = auto()
    TELL = auto()
    SILENCE = auto()


@dataclass(frozen=True)
class Step:
    state: State
    effect: Effect


@dataclass(frozen=True)
class Transition:
    """The steps to take, in order, and the key of the reply. With no steps, the reply is a hint."""

    steps: tuple[Step, ...]
    reply: str | None
    """None when the answer itself acknowledges the command."""


_DRAW = Step(State.TRACKING, Effect.BEGIN_PATH)
_REVIEW = Step(State.REVIEW, Effect.KEEP_LOOP)
_SNAP = Step(State.SNAPPED, Effect.SNAP)
_TELL = Step(State.TOLD, Effect.TELL)
_WAIT = Step(State.WAITING, Effect.FORGET)

_ACCEPTED = {
    **{(state, Command.START): Transition((_DRAW,), "started") for state in State},
    **{(state, Command.RESET): Transition((_WAIT,), "was_reset") for state in State},
    (State.TRACKING, Command.CLEAR): Transition((_DRAW,), "cleared"),
    (State.TRACKING, Command.STOP): Transition((_REVIEW,), "stopped"),
    (State.TRACKING, Command.SNAP): Transition((_REVIEW, _SNAP), "snapped"),
    (State.TRACKING, Command.TELL): Transition((_REVIEW, _SNAP, _TELL), None),
    (State.REVIEW, Command.CLEAR): Transition((_DRAW,), "cleared"),
    (State.REVIEW, Command.SNAP): Transition((_SNAP,), "snapped"),
    (State.REVIEW, Command.TELL): Transition((_SNAP, _TELL), None),
    (State.SNAPPED, Command.CLEAR): Transition((_WAIT,), "cleared"),
    (State.SNAPPED, Command.TELL): Transition((_TELL,), None),
    (State.TOLD, Command.CLEAR): Transition((_WAIT,), "cleared"),
    (State.TOLD, Command.STOP): Transition((Step(State.TOLD, Effect.SILENCE),), "silenced"),
    (State.TOLD, Command.TELL): Transition((_TELL,), None),
}

NEXT_COMMAND = {
    State.WAITING: Command.START,
    State.TRACKING: Command.STOP,
    State.REVIEW: Command.SNAP,
    State.SNAPPED: Command.TELL,
    State.TOLD: Command.START,
}
"""The usual way forward: what the window suggests, and what a presenter's clicker does."""


def needs_loop(state: State, command: Command) -> bool:
    """Whether the command ends the drawing, so that the path has to be made into a loop first."""
    accepted = _ACCEPTED.get((state, command))
    return accepted is not None and _REVIEW in accepted.steps


def transition(state: State, command: Command, *, has_loop: bool, unsaved: bool = False) -> Transition:
    """What `command` does in `state`. `has_loop` matters only where `needs_loop` holds.

    `unsaved` means that the thing told of was pointed at, and so can still be snapped.
    """
    if unsaved and (state, command) == (State.TOLD, Command.SNAP):
        return Transition((_SNAP,), "snapped")
    if needs_loop(state, command) and not has_loop:
        return Transition((), "no_loop")
    return _ACCEPTED.get((state, command), Transition((), f"hint_{state}"))


def accepted_commands(state: State, unsaved: bool = False) -> tuple[Command, ...]:
    """The commands that do something in `state`."""
    return tuple(
        command for command in Command if transition(state, command, has_loop=True, unsaved=unsaved).steps
    )
