"""Gives a run's timed commands: those of `--commands`, of a sound file, and of the demo."""

from app.session.core.context import Context
from app.session.core.schedule import Cue, Schedule, parse_cues
from app.session.core.speech_link import voice_settings
from app.storage.voice_files import load_vocabulary
from speech.listening.choosing import load_engine
from speech.listening.sound_files import commands_in_file
from vision.sources.demo import DEMO_COMMANDS


def schedule_for(context: Context, live: bool) -> Schedule:
    """A sound file is heard ahead of a recording, so that each word meets the frame of its own time."""
    options = context.options
    cues = list(options.cues)
    if options.audio_file and not live:
        vocabulary = load_vocabulary(context.settings.listening.vocabulary or None)
        engine = load_engine(
            voice_settings(context.settings), vocabulary, lambda text: context.emit("notice", text=text)
        )
        cues += (
            Cue(heard.ended_at, str(heard.command), heard.started_at)
            for heard in commands_in_file(options.audio_file, engine)
        )
    elif context.view.demo and not cues:
        cues += parse_cues(DEMO_COMMANDS)
    return Schedule(cues)
