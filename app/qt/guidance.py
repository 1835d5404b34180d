"""What the window says about each state: its name, and what to do next."""

from dataclasses import dataclass

from app.protocol import State
from app.session.core.view_state import ViewState
from speech.commands import SPOKEN_COMMANDS

_TITLES = {
    State.WAITING: "Ready",
    State.TRACKING: "Circling",
    State.REVIEW: "Loop ready",
    State.SNAPPED: "Snapped",
    State.TOLD: "Answered",
}
_ADVICE = {
    State.WAITING: "Point at a thing or hold it up, and {verb} “{ask}”.",
    State.TRACKING: "Go once around it, then {verb} “{stop}”.",
    State.REVIEW: "Hold steady and {verb} “{snap}”.",
    State.SNAPPED: "{verb} “{tell}” to hear what it is.",
    State.TOLD: "Ask more about it, or show something else and {verb} “{ask}”.",
}


@dataclass(frozen=True)
class Guidance:
    title: str
    advice: str


_STILL_CLIP = {
    "paused": Guidance("Paused", "P plays the clip. You can drag a loop with the mouse."),
    "ended": Guidance("Clip ended", "Home replays it. You can drag a loop with the mouse."),
}


def is_listening(view: ViewState) -> bool:
    """Whether listening is switched on, and there is a microphone and an engine to do it."""
    return view.hearing.arriving and view.hearing.listening


def can_hear(view: ViewState) -> bool:
    """Whether a spoken command would be taken."""
    return view.hearing.arriving and (view.hearing.listening or view.settings.listening.push_to_talk)


def in_guided_task(view: ViewState) -> bool:
    """Whether calibration or the gathering of views has the camera, in place of the protocol."""
    return view.calibration is not None or view.gathering is not None


def word_for(view: ViewState, command: str) -> str:
    """The user's phrase, or the English one where their vocabulary has none."""
    return view.words[command] or SPOKEN_COMMANDS[command].phrases[0]


def guidance(view: ViewState) -> Guidance:
    if view.calibration:
        titles = {None: "Calibrating", "saved": "Calibrated", "refused": "Not calibrated"}
        return Guidance(titles[view.calibration.outcome], view.calibration.prompt)
    if view.gathering:
        return Guidance("Learning", f"Hold “{view.gathering.name}” in the frame and turn it slowly.")
    if view.question:
        by_hand = "press Y or N" if view.question.kind == "yes_no" else "type it and press Enter"
        advice = f"Answer aloud, or {by_hand}." if can_hear(view) else f"To answer, {by_hand}."
        return Guidance("Question", f"{advice} Esc cancels.")
    if view.frame is None:
        return Guidance("Starting", "Waiting for the camera.")
    if view.guide:
        title = f"Finding {view.guide.sought}" if view.guide.sought else "Reading under your finger"
        return Guidance(title, f"{'Say' if can_hear(view) else 'Press'} “{word_for(view, 'stop')}” to end.")
    if view.busy:
        return Guidance("Looking", "The answer is on its way.")
    if view.clip == "waiting":
        return Guidance("Getting ready", "The clip plays as soon as Encircle can see and hear.")
    if view.clip in _STILL_CLIP and view.state is State.WAITING:
        return _STILL_CLIP[view.clip]
    if view.observation is None and view.state in (State.WAITING, State.TRACKING):
        return Guidance("Getting ready", "The fingertip detector is loading. The first start takes longest.")
    if view.state is State.TRACKING:
        if view.observation and not view.observation.following and not view.path:
            return Guidance("Looking for your finger", "Point one finger where the camera can see it.")
        if view.settings.telling.automatic:
            return Guidance(_TITLES[view.state], "Go once around it. You will hear what it is.")
    if view.settings.telling.automatic and view.state in (State.WAITING, State.TOLD):
        return Guidance(_TITLES[view.state], "Circle a thing with your fingertip. You need not speak.")
    advice = _ADVICE[view.state]
    if view.more_parts:
        advice = "{verb} “{more}” to hear the rest."
    words = {name: word_for(view, name) for name in view.words if f"{{{name}}}" in advice}
    advice = advice.format(verb="say" if can_hear(view) else "press", **words)
    return Guidance(_TITLES[view.state], advice[0].upper() + advice[1:])
