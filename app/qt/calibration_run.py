"""The window's part in `encircle calibrate`: it begins a calibration, and ends with it."""

from collections.abc import Callable

from PyQt6.QtCore import QObject, QTimer

from app.session.core.context import Subscriber
from app.session.session import Session

_CHECK_MS = 200
_QUIET_CHECKS = 3  # a new try leaves a short gap between two calibrations


class CalibrationRun(QObject):
    def __init__(self, session: Session, name: str, end: Callable[[], None]) -> None:
        super().__init__()
        self.saved = False
        self._session, self._end = session, end
        self._begun, self._quiet_checks = False, 0
        session.subscribe(Subscriber(changed=self._note))
        check = QTimer(self)
        check.timeout.connect(self._check)
        check.start(_CHECK_MS)
        session.calibrate(name)

    def _note(self) -> None:
        """On the session's threads, where no view is skipped."""
        if calibration := self._session.view.calibration:
            self._begun = True
            self.saved |= calibration.outcome == "saved"

    def _check(self) -> None:
        view = self._session.view
        over = self._begun and view.calibration is None and not view.hearing.speaking
        self._quiet_checks = self._quiet_checks + 1 if over else 0
        if self._quiet_checks >= _QUIET_CHECKS:
            self._end()
