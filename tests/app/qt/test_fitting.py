import json
import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(("width", "height", "scale"), [(640, 400, 1), (1920, 1080, 2), (1366, 768, 1)])
def test_every_window_fits_its_screen(tmp_path, width, height, scale):
    screen = {"name": "only", "x": 0, "y": 0, "width": width, "height": height, "logicalDpi": 96}
    (tmp_path / "screens.json").write_text(json.dumps({"screens": [screen]}))
    qt = {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "QT_SCALE_FACTOR": str(scale)}
    environment = os.environ | qt | {"PYTHONPATH": str(Path(__file__).parents[3])}
    command = [sys.executable, "-m", "tests.support.tour"]
    lines = subprocess.check_output(command, env=environment, cwd=tmp_path, text=True).splitlines()
    assert [line for line in lines if not line.endswith(": fits")] == []
    assert lines[-1].startswith("Keys") and len(lines) == 17
