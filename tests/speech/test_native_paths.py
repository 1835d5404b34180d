import ctypes
from pathlib import PureWindowsPath
from types import SimpleNamespace

import pytest

from speech import native_paths
from speech.errors import SpeechError
from speech.native_paths import native_path

MODEL = PureWindowsPath(r"C:\Users\José\vosk")


@pytest.fixture
def windows(monkeypatch):
    """Where short names are switched off, GetShortPathNameW gives the long one."""

    def pretend(short, code_page=1252):
        def shorten(name, buffer, _):
            buffer.value = short or name
            return len(buffer.value)

        kernel = SimpleNamespace(GetACP=lambda: code_page, GetShortPathNameW=shorten)
        monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        monkeypatch.setattr(native_paths, "sys", SimpleNamespace(platform="win32"))

    return pretend


def test_windows_gets_a_name_that_reads_the_same_in_its_code_page(windows):
    windows(r"C:\Users\JOS~1\vosk")
    assert native_path(MODEL).encode().decode("cp1252") == r"C:\Users\JOS~1\vosk"
    assert native_path(PureWindowsPath(r"C:\Plain Name")) == r"C:\Plain Name"


def test_without_a_short_name_the_remedy_is_given_unless_the_code_page_is_utf_8(windows):
    windows(None)
    with pytest.raises(SpeechError, match="ENCIRCLE_HOME"):
        native_path(MODEL)
    windows(None, code_page=65001)
    assert native_path(MODEL) == str(MODEL)
