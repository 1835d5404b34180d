"""Gives a run's timed commands: those of `--commands`, of a sound file, and of the demo."""

from app.cues import Cue, Schedule, parse_cues
from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.inputs.heard_words import request_in
from app.settings.voice import voice_settings
from speech.events import Dictated, Heard
from speech.listening.choosing import load_engine
from speech.listening.sound_files import FileListener
from vision.sources.demo import DEMO_COMMANDS


def _cue(event: Heard | Dictated) -> Cue:
    return Cue(event.ended_at, request_in(event), event.started_at)


def schedule_for(context: Context, speech: SpeechLink, live: bool) -> Schedule:
    """A sound file is heard in step with a recording, so that each word meets the frame of its own time."""
    options = context.options
    if options.audio_file and not live:
        engine = load_engine(
            voice_settings(context.settings),
            speech.vocabulary,
            lambda text: context.emit("notice", text=text),
        )
        file = speech.file = FileListener(options.audio_file, engine, context.settings.listening.needs_name)
        return Schedule(options.cues, lambda t: map(_cue, file.until(t)))
    return Schedule(options.cues or (parse_cues(DEMO_COMMANDS) if context.view.demo else ()))
