"""Makes a Session from the saved settings and a command line."""

import argparse
import contextlib

from app.commands.support.event_printer import EventPrinter
from app.commands.support.following_options import FOLLOWING_OPTIONS, follower_options
from app.commands.support.frugality import run_frugally
from app.session.core.context import Subscriber
from app.session.core.launch_options import LaunchOptions
from app.session.session import Session
from app.settings.file import load_settings
from app.settings.tables import Settings
from speech.samples import read_blocks

_SETTING_OF_OPTION = {
    "turn": "camera.turn_degrees",
    "mode": "display.mode",
    "screen": "display.screen",
    "microphone": "listening.microphone",
    **{name: f"tracking.{name}" for name in FOLLOWING_OPTIONS},
}


def session_from_arguments(args: argparse.Namespace) -> Session:
    """An option that `args` lacks is taken as not given. Bad input raises here, before anything starts."""
    given = {name: value for name, value in vars(args).items() if value is not None}
    if given.get("subcommand") == "calibrate":
        given.pop("profile", None)  # it names the profile that is yet to be made
    elif given.keys() & {"profile", "motion", "hand"}:
        follower_options(args)
    if audio_file := given.get("audio"):
        with contextlib.closing(read_blocks(audio_file)) as blocks:  # type: ignore[type-var]
            next(blocks)
    headless, demo = bool(given.get("headless")), bool(given.get("demo"))
    scripted = bool(demo or given.get("commands") or audio_file)
    options = LaunchOptions(
        source=given.get("source"),
        demo=demo,
        cues=given.get("commands", ()),
        audio_file=audio_file,
        real_time=not (headless and scripted) or "microphone" in given,
        repeat=not headless,
        stream=bool(given.get("stream")),
    )
    run_frugally()
    session = Session(_with_options(load_settings(), given), options)
    if options.stream and not headless:  # a headless run prints every row anyway
        session.subscribe(Subscriber(event=EventPrinter()))
    return session


def _with_options(settings: Settings, given: dict[str, object]) -> Settings:
    values = {key: given[name] for name, key in _SETTING_OF_OPTION.items() if name in given}
    if "anchor" in given:
        values["tracking.anchor"] = given["anchor"] == "on"
    if given.get("mute"):
        values["speaking.mute"] = True
    return settings.changed(values)
