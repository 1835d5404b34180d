"""`encircle run` and `encircle demo`, as processes."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from app.cli import main
from app.settings.file import settings_path
from vision.images import read_image

ENCIRCLE = [sys.executable, "-m", "app"]


def without_display():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in hidden}


def events(output, kind):
    return [row for row in map(json.loads, output.splitlines()) if row["event"] == kind]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_demo_runs_and_names_its_things_in_a_throwaway_library(home):
    done = subprocess.run([*ENCIRCLE, "--mute"], capture_output=True, text=True, env=without_display())
    assert done.returncode == 0
    assert done.stderr == "encircle: There is no display, so the demo runs headless.\n"
    assert [row["object"] for row in events(done.stdout, "tell")] == ["compass", "cassette", "cup of matcha"]
    assert not (home / "library").exists()


def test_a_thing_circled_in_real_footage_is_named_once_taught(shared_data, capsys):
    clip = shared_data / "clips" / "egogestar" / "circlecc_3.mp4"
    run = ["run", "--headless", "--mute", "--source", str(clip)]
    run += ["--commands", "0:start,end:stop,end:snap,end:tell"]
    assert main(run) == 0
    output = capsys.readouterr().out
    ((snap,), (told,)) = events(output, "snap"), events(output, "tell")
    assert told["object"] is None
    assert main(["teach", "my thing", snap["image"]]) == 0
    capsys.readouterr()
    assert main(run) == 0
    output = capsys.readouterr().out
    assert events(output, "tell")[0]["object"] == "my thing"
    alpha = read_image(Path(snap["image"]))[..., 3]
    assert min(alpha.shape) > 80
    assert 0.5 < (alpha > 0).mean() < 0.95


@pytest.mark.parametrize(
    "words",
    [
        ["--source", "missing.mp4"],
        ["--source", "demo", "--audio", "missing.wav"],
        ["--source", "demo", "--profile", "missing"],
        ["--source", "demo", "--motion", "missing"],
    ],
)
def test_a_missing_input_gets_one_line(words, capsys):
    assert main(["run", "--headless", *words]) == 1
    output = capsys.readouterr()
    assert output.out == ""
    assert "missing" in output.err
    assert output.err.count("\n") == 1


def test_a_mistake_in_the_settings_stops_the_start(home, capsys):
    home.mkdir()
    settings_path().write_text("[camera]\nturn_degrees = 45\n")
    assert main(["demo", "--headless"]) == 1
    assert "line 2: camera.turn_degrees" in capsys.readouterr().err


def test_bad_commands_are_bad_usage(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["run", "--commands", "soon:start"])
    assert "'soon:start' needs seconds" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("ending", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 0), (None, 0)])
def test_a_signal_or_a_closed_pipe_ends_everything(ending, status):
    with subprocess.Popen(
        [*ENCIRCLE, "run", "--headless", "--stream", "--source", "demo"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # background jobs ignore it
    ) as process:
        assert "pointer" in (json.loads(line)["event"] for line in process.stdout)
        children = psutil.Process(process.pid).children(recursive=True)
        if ending:
            process.send_signal(ending)
        else:
            process.stdout.close()
        assert process.wait(20) == status
        assert "Traceback" not in process.stderr.read()
    assert not [
        child for child in psutil.wait_procs(children, 5)[1] if child.status() != psutil.STATUS_ZOMBIE
    ]
