"""The looks. Widgets name a `role`; this module alone gives roles their colours."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QKeyEvent, QPalette, QWindow
from PyQt6.QtWidgets import QApplication, QProxyStyle, QStyle


@dataclass(frozen=True)
class Theme:
    """Colours as `#rrggbb`. Each text colour has a contrast of 4.5 or more on the grounds it is used on."""

    ground: str
    card: str
    well: str
    line: str
    text: str
    muted: str
    faint: str
    """For disabled controls alone, which are meant to recede."""
    accent: str
    on_accent: str
    accent_wash: str
    warning_wash: str


LIGHT = Theme(
    ground="#f4f5f7",
    card="#ffffff",
    well="#eaedf0",
    line="#d8dde3",
    text="#182026",
    muted="#58636e",
    faint="#8f99a3",
    accent="#0a7369",
    on_accent="#ffffff",
    accent_wash="#dcf1ed",
    warning_wash="#fdf0cd",
)
DARK = Theme(
    ground="#121619",
    card="#1c2226",
    well="#272e34",
    line="#343d45",
    text="#e9eef1",
    muted="#9ba8b2",
    faint="#626e78",
    accent="#4fd8c4",
    on_accent="#06231f",
    accent_wash="#173a37",
    warning_wash="#43381a",
)
CONTRAST = Theme(
    ground="#000000",
    card="#000000",
    well="#1a1a1a",
    line="#ffffff",
    text="#ffffff",
    muted="#ffffff",
    faint="#9a9a9a",
    accent="#ffe600",
    on_accent="#000000",
    accent_wash="#333000",
    warning_wash="#3a2a00",
)
# Bare Linux desktops fall back on DejaVu Sans, which is very wide; any of these reads better.
_BETTER_THAN_FALLBACK = ("Inter", "Noto Sans", "Cantarell", "Roboto")
_SMALLEST_POINT_SIZE = 10.0


class _CalmStyle(QProxyStyle):
    """Fusion, with the Alt keys of buttons underlined only while Alt is held."""

    def __init__(self, application: QApplication) -> None:
        super().__init__("Fusion")
        self._alt_held = False
        application.focusWindowChanged.connect(self._watch)

    def styleHint(self, hint: QStyle.StyleHint, *context: Any) -> int:  # type: ignore[override]
        if hint == QStyle.StyleHint.SH_UnderlineShortcut:
            return self._alt_held
        return 0 if hint == QStyle.StyleHint.SH_ComboBox_Popup else super().styleHint(hint, *context)

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Alt:
            self._alt_held = event.type() == QEvent.Type.KeyPress
            if window := QApplication.activeWindow():
                window.update()
        return False

    def _watch(self, window: QWindow | None) -> None:
        self._alt_held = False
        if window:
            QObject.installEventFilter(window, self)


def _picture(name: str) -> str:
    return f'url("{Path(str(files("assets") / "controls" / name)).as_posix()}.svg")'


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.card), QColor(theme.ground))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.card, (role.Base, role.ToolTipBase)),
        (theme.well, (role.AlternateBase,)),
        (theme.line, (role.Mid,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Accent, role.Link)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette


def _style_sheet(t: Theme, points: float) -> str:
    return f"""
    QLabel[role="title"] {{ font-size: {points * 1.55:.1f}pt; font-weight: 600; }}
    QLabel[role="heading"] {{ font-size: {points * 1.2:.1f}pt; font-weight: 600; }}
    QLabel[role="muted"] {{ color: {t.muted}; }}
    QLabel[role="current"] {{ color: {t.accent}; font-weight: 600; }}
    QLabel[role="eyebrow"] {{ color: {t.accent}; font-size: {points * 0.9:.1f}pt; font-weight: 600; }}
    QLabel[role="key"] {{ background: {t.well}; border-radius: 5px; padding: 2px 7px; font-weight: 600; }}
    QFrame[role="card"] {{ background: {t.card}; border: 1px solid {t.line}; border-radius: 14px; }}
    QFrame[role="notice"] {{ background: {t.warning_wash}; border-radius: 10px; }}
    QScrollArea {{ border: none; }}
    QFrame[role="card"] QScrollArea {{ background: transparent; }}
    QPushButton {{ background: {t.card}; border: 1px solid {t.line}; border-radius: 9px; padding: 7px 13px; }}
    QPushButton:hover, QPushButton:pressed {{ background: {t.well}; }}
    QPushButton:checked {{ background: {t.accent_wash}; color: {t.accent}; border-color: {t.accent_wash}; }}
    QPushButton:disabled {{ color: {t.faint}; background: transparent; font-weight: 400; }}
    QPushButton[role="quiet"] {{ background: transparent; border-color: transparent; padding: 7px 10px; }}
    QPushButton[role="quiet"]:hover {{ background: {t.well}; }}
    QPushButton[role="quiet"]:checked {{ background: {t.accent_wash}; }}
    QPushButton[role="primary"]:enabled {{
        background: {t.accent}; color: {t.on_accent}; border-color: {t.accent}; font-weight: 600; }}
    QPushButton[role="primary"]:hover {{ background: {QColor(t.accent).lighter(112).name()}; }}
    QPushButton:focus, QPushButton[role]:enabled:focus {{ border-color: {t.text}; outline: none; }}
    QPushButton::menu-indicator {{ image: none; width: 0; }}
    QLineEdit, QPlainTextEdit, QTextEdit, QListView, QTreeView, QComboBox, QAbstractSpinBox {{
        background: {t.card}; border: 1px solid {t.line}; border-radius: 9px; padding: 6px 8px; }}
    QLineEdit:focus, QPlainTextEdit:focus, QTextEdit:focus, QListView:focus, QComboBox:focus,
    QAbstractSpinBox:focus {{ border-color: {t.accent}; }}
    QListView {{ outline: none; show-decoration-selected: 1; }}
    QListView::item {{ border-radius: 7px; padding: 4px; }}
    QListView::item:selected {{ background: {t.accent_wash}; color: {t.text}; }}
    QAbstractSpinBox QLineEdit, QComboBox QLineEdit {{ border: none; padding: 0; }}
    QComboBox QListView {{ border-radius: 0; padding: 2px; }}
    QComboBox::drop-down, QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {{
        border: none; width: 26px; }}
    QComboBox::down-arrow, QAbstractSpinBox::down-arrow {{
        image: {_picture("down")}; width: 13px; height: 13px; }}
    QAbstractSpinBox::up-arrow {{ image: {_picture("up")}; width: 13px; height: 13px; }}
    QCheckBox {{ spacing: 9px; }}
    QCheckBox::indicator {{ width: 15px; height: 15px; border: 1px solid {t.muted}; border-radius: 5px; }}
    QCheckBox::indicator:checked {{
        background: {LIGHT.accent}; border-color: {t.accent}; image: {_picture("tick")}; }}
    QTabWidget::pane {{ border: none; border-top: 1px solid {t.line}; }}
    QTabBar {{ qproperty-drawBase: 0; }}
    QTabBar::tab {{ padding: 8px 9px; color: {t.muted}; border-bottom: 2px solid transparent; }}
    QTabBar::tab:selected {{ color: {t.text}; border-bottom-color: {t.accent}; }}
    QProgressBar {{ background: {t.well}; border: none; border-radius: 4px; max-height: 8px; }}
    QProgressBar::chunk {{ background: {t.accent}; border-radius: 4px; }}
    QMenu {{ background: {t.card}; border: 1px solid {t.line}; padding: 6px; }}
    QMenu::item {{ padding: 7px 22px 7px 12px; border-radius: 6px; }}
    QMenu::item:selected {{ background: {t.accent_wash}; color: {t.text}; }}
    QMenu::separator {{ height: 1px; background: {t.line}; margin: 5px 8px; }}
    QToolTip {{ background: {t.card}; color: {t.text}; border: 1px solid {t.line}; padding: 4px; }}
    QScrollBar {{ background: transparent; }}
    QScrollBar:vertical {{ width: 10px; }}
    QScrollBar:horizontal {{ height: 10px; }}
    QScrollBar::handle {{ background: {t.line}; border-radius: 3px; margin: 2px; }}
    QScrollBar::handle:vertical {{ min-height: 30px; }}
    QScrollBar::handle:horizontal {{ min-width: 30px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    """


@cache  # later calls would find the font that we set
def _readable_font() -> QFont:
    font = QApplication.font()
    if font.family() in ("Sans Serif", "DejaVu Sans"):
        installed = QFontDatabase.families()
        font.setFamily(next((name for name in _BETTER_THAN_FALLBACK if name in installed), font.family()))
    font.setPointSizeF(max(font.pointSizeF(), _SMALLEST_POINT_SIZE))
    return font


def running_application() -> QApplication | None:
    instance: object = QApplication.instance()
    return instance if isinstance(instance, QApplication) else None


def apply_theme(name: str, text_scale: float = 1.0) -> None:
    """Restyle the whole application. `name` is "light", "dark", "contrast" or "system"."""
    application, hints = running_application(), QGuiApplication.styleHints()
    assert application and hints
    dark = name == "dark" or (name == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    theme = CONTRAST if name == "contrast" else DARK if dark else LIGHT
    font = QFont(_readable_font())
    font.setPointSizeF(font.pointSizeF() * text_scale)
    application.setStyleSheet("")  # under a sheet, widgets keep the palette that they were polished with
    if not isinstance(application.style(), _CalmStyle):
        application.setStyle(_CalmStyle(application))
    application.setFont(font)
    application.setPalette(_palette(theme))
    application.setStyleSheet(_style_sheet(theme, font.pointSizeF()))
