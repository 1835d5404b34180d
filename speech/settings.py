"""What a user can choose about listening and speaking."""

from dataclasses import dataclass
from pathlib import Path

ENGINES = ("auto", "vosk", "moonshine")
RATE_LIMITS_WPM = (60, 700)
MAX_VOLUME = 2.0


@dataclass(frozen=True)
class VoiceSettings:
    """Devices and voices are chosen by name or part of a name; None is the system's default."""

    microphone: str | None = None
    speaker: str | None = None
    audio_file: Path | None = None
    """Played in real time in place of the microphone."""
    engine: str = "auto"
    """`auto` is Vosk when `model_folder` is given and works, and Moonshine otherwise."""
    model_folder: Path | None = None
    voice: str | None = None
    """None is Piper for English, and otherwise the system's voice of the vocabulary's language."""
    rate_wpm: int = 175
    volume: float = 1.0
    headset: bool = False
    """The microphone cannot hear the speaker, so there is no echo to cancel."""
    mute: bool = False
    sounds: bool = True
    listen: bool = True
    """When False, the microphone stays closed until listening is first switched on."""
    push_to_talk: bool = False
    """Listening starts off, and no spoken phrase switches it on."""
    needs_name: bool = False
    """Only "stop", and the answer to a question, count without Encircle's name or the talk key."""
