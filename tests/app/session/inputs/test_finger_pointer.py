import json
import math
from pathlib import Path

import cv2
import numpy as np

from app.cli import main
from benchmarks.contour.rendering import Pose
from benchmarks.contour.scripts import FPS, filmed
from vision.sources.recording import Recorder

CENTRE, RADIUS_PX = (320, 160), 80


def circling(t):
    angle = 2 * math.pi * min(max((t - 1.0) / 1.6, 0), 1)
    pad = CENTRE[0] + RADIUS_PX * math.sin(angle), CENTRE[1] + RADIUS_PX * math.cos(angle)
    return Pose(pad, thumb=float(not 0.7 < t < 2.8))


def test_a_thumb_selects_with_no_speech_and_the_stream_shows_it(tmp_path, clutter, capsys):
    recorder = Recorder(tmp_path / "circle.mp4", FPS)
    for frame, _ in filmed(circling, 3.3, *clutter):
        recorder.write(frame.image)
    recorder.close()
    options = "--headless --stream --mute --detector contour --anchor off --commands 0:reset"
    assert main(["run", *options.split(), "--source", str(recorder.path)]) == 0
    rows = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    kinds = [row["event"] for row in rows]
    steps = [kind for kind in kinds if kind in ("press", "release", "click", "snap", "tell")]
    assert steps == ["press", "release", "snap", "tell"]
    assert kinds.count("pointer") == 99
    cutout = cv2.imdecode(
        np.fromfile(Path(rows[kinds.index("snap")]["image"]), np.uint8), cv2.IMREAD_UNCHANGED
    )
    assert 0.8 < (cutout[..., 3] > 0).sum() / (math.pi * RADIUS_PX**2) < 1.2
