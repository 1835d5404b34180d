"""The failure that users are shown."""


class SpeechError(Exception):
    """Bad input or a failing device. The message is one line: the cause, then the remedy."""
