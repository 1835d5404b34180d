"""Hands what Encircle says to the user's screen reader on Windows and macOS.

Qt's bridges there drop a change of description, which is how Orca is told, and PyQt has no announcements.
"""

import contextlib
import logging
import sys
import time
from typing import Any

from PyQt6.QtCore import QObject, Qt

from app.qt.signals import Signal
from app.session.core.context import Subscriber
from app.session.session import Session
from app.telling.plain_text import one_line

# Screen readers alone, and last Windows' own notifications, which Narrator speaks. A plain voice would
# undo the mute.
_READERS = ("NVDA", "JAWS", "VOICE_OVER", "ZOOM_TEXT", "ZDSR", "PC_TALKER", "SENSE_READER", "UIA")
_LOOK_AGAIN_S = 5.0  # a screen reader may be started, or changed, at any time

_log = logging.getLogger(__name__)


class ScreenReaderLink(QObject):
    """It speaks while Encircle is mute. Otherwise only a braille display gets the text."""

    _told = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._context: Any = None
        self._reader: Any = None
        self._looked_at = -_LOOK_AGAIN_S
        if sys.platform in ("win32", "darwin"):
            # VoiceOver takes an announcement only from the main thread.
            self._told.connect(self._pass_on, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]
            session.subscribe(Subscriber(event=self._take, silenced=lambda: self._told.emit("")))

    def _take(self, row: dict[str, object]) -> None:
        if row["event"] in ("say", "notice") and (text := one_line(str(row["text"]))):
            self._told.emit(text)

    def _pass_on(self, text: str) -> None:
        """No text cuts its speech short."""
        try:
            if (reader := self._running_reader()) is None:
                return
            features, mute = reader.features, self._session.settings.speaking.mute
            if mute and text:
                (reader.output if features.supports_output else reader.speak)(text)
            elif mute and features.supports_stop:
                reader.stop()
            elif text and features.supports_braille:
                reader.braille(text)
        except Exception:  # it has quit, or its library did not load; captions go on
            _log.exception("The screen reader was not reached")
            self._reader = None

    def _running_reader(self) -> Any:
        if time.monotonic() - self._looked_at >= _LOOK_AGAIN_S:
            self._looked_at = time.monotonic()
            import prism

            self._context = self._context or prism.Context()
            self._reader = None
            for name in _READERS:
                with contextlib.suppress(prism.PrismError):
                    reader = self._context.acquire(prism.BackendId[name])
                    if reader.features.is_supported_at_runtime:
                        self._reader = reader
                        break
        return self._reader
