"""How asking a vision model can fail."""

from enum import StrEnum

from vision.errors import VisionError


class Fault(StrEnum):
    """The cause in a word, so that it can be spoken in any language."""

    UNREACHABLE = "unreachable"
    REFUSED = "refused"
    NO_PICTURES = "no_pictures"
    TOO_SLOW = "too_slow"
    NO_ANSWER = "no_answer"
    CUT_SHORT = "cut_short"


class ModelError(VisionError):
    """Its message never quotes the address or the key."""

    def __init__(self, fault: Fault, message: str) -> None:
        super().__init__(message)
        self.fault = fault


class CancelledError(Exception):
    """The caller asked for the end, and the connection is closed."""
