"""Every setting, with its meaning and allowed values. A setting's key is `table.name`."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.errors import AppError
from app.settings.rules import Rule, setting, suggestion
from speech.settings import MAX_VOLUME, RATE_LIMITS_WPM
from vision.following.choices import DETECTORS, MAX_FINGERS, TRACKERS, WINDOWS

TEXT_SCALES = {"normal": 1.0, "large": 1.5, "largest": 2.0}
CAMERA_SIZES = ("320x240", "640x480", "1280x720", "1280x960", "1920x1080", "2560x1440", "3840x2160")


@dataclass(frozen=True)
class CameraTable:
    source: str = setting("", "A camera's name or number, or a stream address. Empty: the first camera.")
    size: str = setting("1280x720", "What a camera is asked for.", choices=CAMERA_SIZES)
    turn_degrees: int = setting(0, "Turns the picture clockwise.", choices=(0, 90, 180, 270))
    mirrored: tuple[str, ...] = setting((), "The cameras that the desktop window shows as a mirror would.")


@dataclass(frozen=True)
class TrackingTable:
    detector: str = setting(DETECTORS[0], "How the fingertip is found.", choices=DETECTORS)
    tracker: str = setting("", "The filter. Empty: the detector's own.", choices=("", *TRACKERS))
    window: str = setting(WINDOWS[0], "Where the fingertip is looked for.", choices=WINDOWS)
    anchor: bool = setting(True, "Keeps the path fixed to the scene when the camera moves.")
    fingers: int = setting(1, "How many fingertips are followed.", limits=(1, MAX_FINGERS))
    profile: str = setting("", 'The skin profile. Empty: the one named "default", if there is one.')
    motion: str = setting("", "A motion model's name or file. Empty: chosen automatically.")
    hand: str = setting("", "The contour detector's hand model, by name or file. Empty: the default.")


@dataclass(frozen=True)
class ListeningTable:
    enabled: bool = setting(True, "Listens for commands from the start.")
    push_to_talk: bool = setting(False, "Listens only while the talk key is held.")
    needs_name: bool = setting(False, 'Obeys only what begins or ends with "Encircle", but always "stop".')
    microphone: str = setting("", "A microphone's name. Empty: the system's default.")
    engine: str = setting("auto", "The recogniser.", choices=("auto", "vosk", "moonshine"))
    model: str = setting("", "A Vosk model's folder. Empty: the installed one.")
    vocabulary: str = setting("", "Command words and replies, by name or file. Empty: English.")
    headset: bool = setting(False, "The microphone cannot hear the speaker, so no echo is cancelled.")


@dataclass(frozen=True)
class SpeakingTable:
    mute: bool = setting(False, "Captions only.")
    sounds: bool = setting(True, "Short sounds for finger found and lost, loop closed and picture taken.")
    speaker: str = setting("", "A speaker's name. Empty: the system's default.")
    voice: str = setting("", "Piper, System, or one of the system's voices. Empty: Piper for English.")
    rate_wpm: int = setting(175, "Words a minute.", limits=RATE_LIMITS_WPM)
    volume: float = setting(1.0, "Loudness of replies and sounds.", limits=(0, MAX_VOLUME))
    hints: bool = setting(True, "Says when it sees no finger, it is dark, or the picture's edge is near.")


@dataclass(frozen=True)
class TellingTable:
    automatic: bool = setting(False, "Finishes the loop and tells as soon as it closes.")
    tight: bool = setting(False, "Tells and teaches from the cut-out tightened to the object.")
    remote_url: str = setting("", "An OpenAI-compatible server that is sent what you ask about. Empty: none.")
    remote_model: str = setting("", "The name of that server's vision model.")
    remote_key_variable: str = setting("ENCIRCLE_API_KEY", "The environment variable with its API key.")
    remote_timeout_s: float = setting(10.0, "After this, the offline answer is given.", limits=(0.5, 120))


@dataclass(frozen=True)
class SnapsTable:
    keep_frame: bool = setting(
        True, "Keeps the whole camera frame. If false, all outside the loop is erased."
    )
    keep_days: int = setting(0, "Older snaps go to the trash. 0 keeps them for ever.", limits=(0, 3650))


@dataclass(frozen=True)
class PointingTable:
    click: str = setting("thumb", "How the finger clicks.", choices=("thumb", "dwell", "dwell-drag", "off"))
    dwell_s: float = setting(1.0, "How long a finger rests to click.", limits=(0.2, 5))
    area_left: float = setting(0.2, "The left edge of the area that spans the screen.", limits=(0, 0.45))
    area_top: float = setting(0.1, "Its top edge.", limits=(0, 0.45))
    area_right: float = setting(0.8, "Its right edge.", limits=(0.55, 1))
    area_bottom: float = setting(0.6, "Its bottom edge.", limits=(0.55, 1))


@dataclass(frozen=True)
class DisplayTable:
    mode: str = setting("desktop", "A window, or a head-mounted display.", choices=("desktop", "hmd"))
    screen: str = setting("", "The display to use, by name or number. Empty: the main one.")
    theme: str = setting(
        "system", "The desktop window's colours.", choices=("system", "light", "dark", "contrast")
    )
    text_size: str = setting("normal", "The size of all text in the window.", choices=tuple(TEXT_SCALES))
    welcome: bool = setting(True, "Shows the first-start guide.")
    save_power: bool = setting(True, "Shows fewer frames while nobody points, and on a large display.")


@dataclass(frozen=True)
class WornTable:
    see_through: str = setting("video", "Optical shows only the overlay.", choices=("video", "optical"))
    side_by_side: bool = setting(False, "One picture for each eye.")
    squeeze: bool = setting(False, "Halves each eye's picture, for displays that stretch it back.")
    offset_x: float = setting(0.0, "Moves the overlay right, by a share of the width.", limits=(-1, 1))
    offset_y: float = setting(0.0, "Moves the overlay down, by a share of the height.", limits=(-1, 1))
    scale: float = setting(1.0, "Enlarges the overlay.", limits=(0.25, 4))
    caption_scale: float = setting(1.0, "Enlarges the captions.", limits=(0.5, 2))


@dataclass(frozen=True)
class Settings:
    camera: CameraTable = CameraTable()
    tracking: TrackingTable = TrackingTable()
    listening: ListeningTable = ListeningTable()
    speaking: SpeakingTable = SpeakingTable()
    telling: TellingTable = TellingTable()
    pointing: PointingTable = PointingTable()
    display: DisplayTable = DisplayTable()
    worn: WornTable = WornTable()
    snaps: SnapsTable = SnapsTable()

    @property
    def finger_can_click(self) -> bool:
        """Only the contour detector sees the thumb; dwell works with all."""
        click = self.pointing.click
        return click.startswith("dwell") or (click == "thumb" and self.tracking.detector == "contour")

    def value(self, key: str) -> Any:
        table, name = key.split(".")
        return getattr(getattr(self, table), name)

    def changed(self, values: Mapping[str, object]) -> "Settings":
        """A copy with other values, such as `{"speaking.volume": 0.5}`. Raises AppError for a wrong one."""
        settings = self
        for key, value in values.items():
            if key not in RULES:
                raise AppError(f"{key!r} is not a setting. {suggestion(key, RULES)}")
            table, name = key.split(".")
            try:
                checked = {name: RULES[key].checked(value)}
            except ValueError as error:
                raise AppError(f"{key} {error}.") from None
            settings = dataclasses.replace(
                settings, **{table: dataclasses.replace(getattr(settings, table), **checked)}
            )
        return settings

    def differences(self, earlier: "Settings") -> dict[str, Any]:
        """The values here that are not those of `earlier`."""
        return {key: self.value(key) for key in RULES if self.value(key) != earlier.value(key)}


RULES: dict[str, Rule] = {
    f"{table.name}.{entry.name}": entry.metadata["rule"]
    for table in dataclasses.fields(Settings)
    for entry in dataclasses.fields(getattr(Settings, table.name))
}
