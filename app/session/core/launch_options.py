"""The choices for one run, which are never saved."""

from dataclasses import dataclass
from pathlib import Path

from app.cues import Cue
from vision.sources.source import Source


@dataclass(frozen=True, kw_only=True)
class LaunchOptions:
    source: str | Source | None = None
    """It must open. None means the camera of the settings, or else any camera, or else the demo."""
    demo: bool = False
    """Play the scripted demo, on a throwaway library."""
    cues: tuple[Cue, ...] = ()
    audio_file: Path | None = None
    """Heard in place of the microphone."""
    real_time: bool = True
    """If False, a recording is gone through frame by frame, each waiting for the work that it starts."""
    repeat: bool = True
    """The drawn scene starts again when it ends, and the end of any other source is announced."""
    silent: bool = False
    """No sound device is opened."""
    stream: bool = False
    """Events include every frame's tips and presses."""
