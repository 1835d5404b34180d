"""The rotating log, which never holds a password or a key."""

import logging
import logging.handlers
import re
from pathlib import Path

from app.storage.folders import log_folder

MAX_LOG_BYTES = 2**20
OLD_LOGS_KEPT = 3
_HIDDEN = "***"
_SECRET_PATTERNS = (
    re.compile(r"(?<=://)\S*(?=@)"),  # greedy, because a password may itself hold "@" or "/"
    re.compile(r"(?i)(?<=bearer )\S+"),
    re.compile(r"(?i)(?:(?<=key=)|(?<=token=)|(?<=password=)|(?<=pwd=)|(?<=pass=)|(?<=secret=))[^\s&]+"),
)
_secrets: set[str] = set()


def keep_out_of_log(secret: str) -> None:
    """Hide this text wherever it turns up, for secrets that no pattern would find."""
    if secret:
        _secrets.add(secret)


class _ScrubbingFormatter(logging.Formatter):
    """Scrubs the finished text, so that tracebacks are covered too."""

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in tuple(_secrets):
            text = text.replace(secret, _HIDDEN)
        for pattern in _SECRET_PATTERNS:
            text = pattern.sub(_HIDDEN, text)
        return text


class _LogFile(logging.handlers.RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk loses the line, and must not print a traceback for each."""


def log_path() -> Path:
    return log_folder() / "encircle.log"


def start_log() -> None:
    """Send log records to the file. Where it cannot be written, the application runs without one."""
    root = logging.getLogger()
    for earlier in [handler for handler in root.handlers if isinstance(handler, _LogFile)]:
        root.removeHandler(earlier)
        earlier.close()
    try:
        log_folder().mkdir(parents=True, exist_ok=True)
        handler = _LogFile(log_path(), maxBytes=MAX_LOG_BYTES, backupCount=OLD_LOGS_KEPT, encoding="utf-8")
    except OSError:
        root.addHandler(logging.NullHandler())  # or Python would print the records, unscrubbed
        return
    handler.setFormatter(
        _ScrubbingFormatter("%(asctime)s %(levelname)s %(threadName)s %(name)s: %(message)s")
    )
    root.addHandler(handler)
    root.setLevel(logging.INFO)
