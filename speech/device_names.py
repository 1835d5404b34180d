"""Which of PortAudio's devices are offered, and which one a saved name means."""

import re
from typing import Any

Device = dict[str, Any]
# Windows lists each device once for each sound API. MME cuts names at 31 letters, and neither
# DirectSound nor WDM-KS takes a stream that is written to.
WINDOWS_API = "Windows WASAPI"
# MME's and DirectSound's names for whichever device is the default.
_DEFAULT_ALIASES = ("microsoft sound mapper", "primary sound")
# ALSA numbers cards in the order in which it finds them: "USB Audio: - (hw:1,0)".
_CARD_NUMBER = re.compile(r"(?<=hw:)\d+(?=,\d+\))")
# Windows numbers a device by the socket that it is in: "Microphone (2- USB Audio)".
_SOCKET_NUMBER = re.compile(r"(?<=\()\d+- ")


def offered(devices: list[Device], apis: list[dict[str, Any]]) -> list[Device]:
    """On Windows, the devices of one API; elsewhere all."""
    chosen = [device for device in devices if apis[device["hostapi"]]["name"] == WINDOWS_API]
    return chosen or devices


def means_default(name: str | None) -> bool:
    return not name or name.casefold().startswith(_DEFAULT_ALIASES)


def named(name: str, devices: list[Device]) -> Device | None:
    """The device with this in its name. Its number decides between twins, and is otherwise ignored."""
    for form in (str.casefold, _unnumbered):
        if matches := [device for device in devices if form(name) in form(device["name"])]:
            return min(matches, key=lambda device: len(device["name"]))
    return None


def _unnumbered(name: str) -> str:
    return _SOCKET_NUMBER.sub("", _CARD_NUMBER.sub("", name)).casefold()
