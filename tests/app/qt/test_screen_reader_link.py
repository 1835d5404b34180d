"""Prism's real types, with a stand-in for NVDA: it is listed always, and works only while NVDA runs."""

from types import SimpleNamespace

import prism
import pytest
from prism.common import PrismBackendNotAvailableError

from app.qt import screen_reader


@pytest.fixture
def nvda(monkeypatch):
    told = []
    features = prism.BackendFeatures.from_bits(0b10110101)  # running; speak, braille, output and stop
    reader = SimpleNamespace(
        features=features,
        output=lambda text: told.append(("spoken", text)),
        braille=lambda text: told.append(("braille", text)),
        stop=lambda: told.append(("stopped", "")),
    )

    def acquire(_context, backend):
        if backend is not prism.BackendId.NVDA:
            raise PrismBackendNotAvailableError(0, "not running")
        return reader

    monkeypatch.setattr(prism.Context, "acquire", acquire)
    monkeypatch.setattr(screen_reader, "sys", SimpleNamespace(platform="win32"))
    return told


@pytest.mark.parametrize("mode", ["desktop", "hmd"])
def test_a_mute_encircle_is_heard_through_the_screen_reader(nvda, start_stage, mode):
    stage = start_stage({"speaking.mute": True, "display.mode": mode})
    stage.command("ask")
    assert nvda == [("spoken", stage.rows("tell", "say")[0])]
    stage.command("stop")
    assert nvda[1] == ("stopped", "") and nvda[-1] == ("spoken", "Okay.")


def test_while_encircle_speaks_only_braille_gets_the_text(nvda, stage):
    stage.command("start")
    assert nvda == [("braille", "Go.")]


def test_the_real_library_knows_every_reader_that_is_named():
    assert all(prism.BackendId[name] for name in screen_reader._READERS)
