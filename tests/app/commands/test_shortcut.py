import sys

import pytest

from app.cli import main


@pytest.mark.skipif(sys.platform != "linux", reason="menu entries are for Linux")
def test_the_shortcut_comes_and_goes(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/my 100% $place/python")
    assert main(["shortcut"]) == 0
    entry = (tmp_path / "applications" / "encircle.desktop").read_text()
    assert r'Exec="/my 100%% \\$place/python" -P -m app' in entry
    assert list(tmp_path.rglob("encircle.svg"))
    assert main(["shortcut", "--remove"]) == 0
    assert not list(tmp_path.rglob("encircle.*"))
