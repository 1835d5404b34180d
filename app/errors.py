"""The failure that users are shown."""

from speech.errors import SpeechError
from trackers.errors import TrackerError
from vision.errors import VisionError


class AppError(Exception):
    """Bad input or a failing device. The message is one line: the cause, then the remedy."""


USER_ERRORS = (AppError, SpeechError, TrackerError, VisionError)
