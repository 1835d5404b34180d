"""The settings, on a few pages."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QCheckBox, QDialog, QFormLayout, QInputDialog, QTabWidget, QWidget

from app.qt.feed import Feed
from app.qt.model_offer import ModelInstall, ModelOffer
from app.qt.settings_dialog.editors import editor_for
from app.qt.widgets import button, label, row, stack
from app.settings.file import settings_path

PAGES = {
    "&Picture": {
        "camera.source": "Camera",
        "camera.size": "Size",
        "camera.turn_degrees": "Turn",
        "camera.mirrored": "Mirror this camera",
        "display.theme": "Theme",
        "display.welcome": "Show the first-start guide",
    },
    "&Listening": {
        "listening.microphone": "Microphone",
        "listening.enabled": "Listen from the start",
        "listening.push_to_talk": "Push to talk: listen only while V is held",
        "listening.headset": "I wear a headset: keep listening during replies",
        "listening.vocabulary": "Vocabulary",
        "listening.engine": "Engine",
        "listening.model": "Vosk model folder",
    },
    "&Speaking": {
        "speaking.speaker": "Speaker",
        "speaking.voice": "Voice",
        "speaking.rate_wpm": "Words a minute",
        "speaking.volume": "Volume",
        "speaking.sounds": "Play short sounds",
        "speaking.hints": "Speak hints: no finger, too dark, near the edge",
        "speaking.mute": "Mute: captions only",
    },
    "&Finger": {
        "tracking.detector": "Detector",
        "tracking.tracker": "Filter",
        "tracking.window": "Search window",
        "tracking.fingers": "Fingers",
        "tracking.anchor": "Keep the path fixed to the scene",
        "tracking.motion": "Motion model",
        "tracking.hand": "Hand model",
        "tracking.profile": "Skin profile",
    },
    "&Telling": {
        "telling.automatic": "Tell as soon as the loop closes",
        "telling.tight": "Trim the cut-out to the object",
        "telling.remote_url": "Vision model server",
        "telling.remote_model": "Vision model name",
        "telling.remote_key_variable": "Variable with the API key",
        "telling.remote_timeout_s": "Time limit, seconds",
    },
    "P&ointing": {
        "pointing.click": "Click",
        "pointing.dwell_s": "Dwell, seconds",
        "pointing.area_left": "Active area, left",
        "pointing.area_top": "Active area, top",
        "pointing.area_right": "Active area, right",
        "pointing.area_bottom": "Active area, bottom",
    },
    "&Worn": {
        "display.screen": "Display",
        "worn.see_through": "Show",
        "worn.side_by_side": "Side by side, for two eyes",
        "worn.squeeze": "Squeeze each eye's picture to half its width",
        "worn.offset_x": "Overlay offset, right",
        "worn.offset_y": "Overlay offset, down",
        "worn.scale": "Overlay scale",
        "worn.caption_scale": "Caption size",
    },
}
_FOOTNOTES = {
    "&Telling": "With a server, each cut-out that you ask about is sent to it. Without one, nothing leaves.",
    "P&ointing": "The active area is the part of the picture that spans the screen for the system pointer.",
    "&Worn": "F11 switches to the worn display and back. Offset and scale apply to the overlay alone.",
}


class SettingsDialog(QDialog):
    def __init__(self, feed: Feed, install: ModelInstall, parent: QWidget) -> None:
        super().__init__(parent)
        self._feed = feed
        self.setWindowTitle("Settings")
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Pages of settings")
        self.tabs.setUsesScrollButtons(False)
        extras = {
            "&Listening": ModelOffer(install),
            "&Finger": row(button("Calibrate a &new profile…", self._new_profile), None),
        }
        for title, names in PAGES.items():
            footnote = label(_FOOTNOTES[title], "muted") if title in _FOOTNOTES else None
            self.tabs.addTab(self._page(names, extras.get(title) or footnote), title)
        where = label(f"Saved as you go, in {settings_path()}", "muted")
        where.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        done = button("&Done", self.accept, "primary")
        done.setFixedWidth(done.sizeHint().width() + 24)
        stack(self, self.tabs, row(where, done), margin_px=16)

    def _page(self, names: dict[str, str], last: QWidget | None) -> QWidget:
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(14, 20, 14, 10)
        form.setHorizontalSpacing(24)
        form.setVerticalSpacing(10)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for key, name in names.items():
            editor = editor_for(self._feed, key, name)
            caption = label("" if isinstance(editor, QCheckBox) else name, wrap=False)
            caption.setMinimumWidth(caption.fontMetrics().averageCharWidth() * 22)
            caption.setMinimumHeight(editor.sizeHint().height())
            form.addRow(caption, editor)
        if last:
            form.addRow(label(), last)
        return page

    def _new_profile(self) -> None:
        name, accepted = QInputDialog.getText(self, "New skin profile", "Name, such as “blue glove”")
        if accepted and name.strip():
            self.accept()
            self._feed.session.calibrate(name.strip())
