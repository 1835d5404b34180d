"""What the window says about each state: its name, and what to do next."""

from dataclasses import dataclass

from app.protocol import State
from app.session.core.view_state import ViewState

_TITLES = {
    State.WAITING: "Ready",
    State.TRACKING: "Circling",
    State.REVIEW: "Loop ready",
    State.SNAPPED: "Snapped",
    State.TOLD: "Answered",
}
_ADVICE = {
    State.WAITING: "{verb} {word}, then circle a thing with your fingertip.",
    State.TRACKING: "Go once around it, then {verb} {word}.",
    State.REVIEW: "Hold steady and {verb} {word}.",
    State.SNAPPED: "{verb} {word} to hear what it is.",
    State.TOLD: "{verb} {word} to circle something else.",
}


@dataclass(frozen=True)
class Guidance:
    title: str
    advice: str


def is_listening(view: ViewState) -> bool:
    """Whether listening is switched on, and there is a microphone and an engine to do it."""
    return view.hearing.arriving and view.hearing.listening


def can_hear(view: ViewState) -> bool:
    """Whether a spoken command would be taken."""
    return view.hearing.arriving and (view.hearing.listening or view.settings.listening.push_to_talk)


def in_guided_task(view: ViewState) -> bool:
    """Whether calibration or the gathering of views has the camera, in place of the protocol."""
    return view.calibration is not None or view.gathering is not None


def guidance(view: ViewState) -> Guidance:
    if view.calibration:
        titles = {None: "Calibrating", "saved": "Calibrated", "refused": "Not calibrated"}
        return Guidance(titles[view.calibration.outcome], view.calibration.prompt)
    if view.gathering:
        return Guidance("Learning", f"Hold “{view.gathering.name}” in the frame and turn it slowly.")
    if view.frame is None:
        return Guidance("Starting", "Waiting for the camera.")
    if view.busy:
        return Guidance("Looking", "The answer is on its way.")
    if view.observation is None and view.state in (State.WAITING, State.TRACKING):
        return Guidance("Getting ready", "The fingertip detector is loading. The first start takes longest.")
    if view.state is State.TRACKING:
        if view.observation and not view.observation.following and not view.path:
            return Guidance("Looking for your finger", "Point one finger where the camera can see it.")
        if view.settings.telling.automatic:
            return Guidance(_TITLES[view.state], "Go once around it. You will hear what it is.")
    if view.settings.telling.automatic and view.state in (State.WAITING, State.TOLD):
        return Guidance(_TITLES[view.state], "Circle a thing with your fingertip. You need not speak.")
    verb = "say" if can_hear(view) else "press"
    advice = _ADVICE[view.state].format(verb=verb, word=f"“{view.words[view.next_command]}”")
    return Guidance(_TITLES[view.state], advice[0].upper() + advice[1:])
