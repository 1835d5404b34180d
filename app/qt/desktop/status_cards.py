"""The cards that show while something is going on: the demo, a guided task, or diagnostics."""

import time

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QWidget

from app.qt.controls import Controls
from app.qt.feed import Feed
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import Card, Meter, button, label, row, stack
from app.session.core.view_state import ViewState
from vision.sources.cameras import list_cameras

# Figures that change with every frame cannot be read.
_FIGURES_EVERY_S = 0.5
_CALIBRATING = (
    "Keep your hand in the frame, in the light that you will use. What counts as skin is painted green: "
    "it should cover your hand and little else."
)
_GATHERING = "Show the sides from which you will see it later. Views that look alike are skipped."


class DemoNote(QWidget):
    def __init__(self, feed: Feed) -> None:
        super().__init__()
        advice = "Choose a camera to try it." if list_cameras() else "No camera was found. Plug one in."
        self._about = label(
            f"This is the demo: a drawn hand, really tracked. Nothing is kept. {advice}", "muted"
        )
        stack(self, self._about, editor_for(feed, "camera.source", "Camera"), spacing_px=6)

    def set_compact(self, compact: bool) -> None:
        self._about.setVisible(not compact)


class GuidedTaskCard(Card):
    """The progress of a calibration, or of gathering views."""

    def __init__(self, feed: Feed, controls: Controls) -> None:
        super().__init__()
        self._title, self._about = label(role="title"), label(role="muted")
        self.progress = Meter("Progress")
        self.leave = button("&Cancel", controls.cancel.trigger)
        self.fill_column(self._title, self._about, self.progress, foot=row(self.leave, None))
        feed.changed.connect(self._show_view)

    def _show_view(self, view: ViewState) -> None:
        if calibration := view.calibration:
            title, about = {
                None: ("Your skin colour", _CALIBRATING),
                "saved": ("That worked", "The profile is saved and in use."),
                "refused": ("That did not work", "Nothing was changed. Ctrl+K tries again."),
            }[calibration.outcome]
            self._show(title, about, 1 if calibration.outcome == "saved" else calibration.progress)
            self.leave.setText("&Close" if calibration.outcome else "&Cancel")
        elif view.gathering:
            self._show(view.gathering.name, _GATHERING, view.gathering.progress)
            self.leave.setText("&Cancel")

    def _show(self, title: str, about: str, progress: float) -> None:
        self._title.setText(title)
        self._about.setText(about)
        self.progress.show_share(progress)


class DiagnosticsCard(Card):
    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._shown_at = 0.0
        self.names, self.figures = label(role="muted", wrap=False), label(wrap=False)
        self.figures.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.names.setAlignment(Qt.AlignmentFlag.AlignLeft)
        legend = label("Green: skin. Red: fingertip heat. White corners: search window.", "muted")
        self.fill_column(label("Diagnostics", "heading"), row(self.names, self.figures), legend)
        feed.changed.connect(self._show_view)

    def _show_view(self, view: ViewState) -> None:
        if not (view.diagnostics and view.frame) or time.monotonic() - self._shown_at < _FIGURES_EVERY_S:
            return
        self._shown_at = time.monotonic()
        rows = {
            "Picture": "{}×{}".format(*view.frame.size),
            "Frames a second": f"{view.diagnostics.frames_per_s:.1f}",
            "Detector": view.settings.tracking.detector,
            **{stage.capitalize(): f"{ms:.2f} ms" for stage, ms in view.diagnostics.stage_ms.items()},
        }
        self.names.setText("\n".join(rows))
        self.figures.setText("\n".join(rows.values()))
