import ctypes
import locale
from types import SimpleNamespace

import pytest

from vision.reading.transcription import tesseract


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_a_ukrainian_user_gets_ukrainian_whatever_the_processes_locale_is(monkeypatch, platform):
    monkeypatch.setattr(locale, "getlocale", lambda *_: ("C", "UTF-8"))  # as eSpeak leaves it
    monkeypatch.setattr(tesseract, "_run", lambda *_: "eng\nrus\nukr")
    monkeypatch.setattr(tesseract, "sys", SimpleNamespace(platform=platform))
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: 0x0422)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("LANG", "uk_UA.UTF-8" if platform == "linux" else "")
    assert tesseract._languages.__wrapped__() == {"ukr": "CYRILLIC"}
