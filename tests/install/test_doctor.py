import json
import logging
import subprocess
import sys

import pytest

from app.cli import SUBCOMMANDS, main
from app.log import MAX_LOG_BYTES, OLD_LOGS_KEPT, keep_out_of_log, log_path, start_log
from tests.virtual_audio import VirtualAudio, missing_programs


def encircle(*words):
    done = subprocess.run([sys.executable, "-m", "app", *words], capture_output=True, text=True, timeout=600)
    return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.skipif(bool(missing_programs()), reason="needs PulseAudio and flite")
def test_doctor_passes_a_sound_machine_and_devices_lists_its_microphone(home):
    home.mkdir()
    (home / "settings.toml").write_text('[camera]\nsource = "demo"\n')
    with VirtualAudio():
        status, findings = encircle("doctor", "--json")
        _, devices = encircle("devices", "--json")
    assert [finding for finding in findings if not finding["ok"]] == []
    assert status == 0
    assert {"microphone", "speaker"} <= {device["kind"] for device in devices}


def test_doctor_names_each_fault_and_goes_on(home):
    home.mkdir()
    (home / "settings.toml").write_text('[camera]\nsource = "absent.mp4"\n[listening]\nengine = "vosk"\n')
    status, findings = encircle("doctor", "--json")
    faults = {finding["check"]: finding["detail"] for finding in findings if not finding["ok"]}
    assert status == 1
    assert "absent.mp4" in faults["camera"]
    assert "encircle models install vosk" in faults["listening"]
    assert (findings[-1]["check"], findings[-1]["ok"]) == ("storage", True)


@pytest.mark.parametrize("subcommand", ["--version", *SUBCOMMANDS])
def test_help_imports_nothing_heavy(subcommand):
    words = [sys.executable, "-X", "importtime", "-m", "app", subcommand, "--help"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    imported = {line.rsplit("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "usage: encircle" in done.stdout
    assert not imported & {"cv2", "numba", "numpy", "onnxruntime", "PyQt6"}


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


def test_the_log_hides_secrets_even_in_tracebacks():
    start_log()
    keep_out_of_log("sk-private")
    try:
        raise OSError("rtsp://me:p@ss/word@camera.invalid/live?token=abc123 refused sk-private")
    except OSError:
        logging.getLogger("test").exception("sent Bearer xyz789")
    text = log_path().read_text()
    assert "camera.invalid/live" in text
    assert not any(secret in text for secret in ("p@ss", "word@", "abc123", "sk-private", "xyz789"))


def test_the_log_rotates():
    start_log()
    for _ in range(12):
        logging.getLogger("test").info("line " * (MAX_LOG_BYTES // 11))
    assert len(list(log_path().parent.iterdir())) == OLD_LOGS_KEPT + 1


def test_output_survives_a_terminal_that_has_only_ascii(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setenv("ENCIRCLE_HOME", str(tmp_path / "café"))
    done = subprocess.run([sys.executable, "-m", "app", "doctor"], capture_output=True)
    assert rb"caf\xe9" in done.stdout.splitlines()[-1], done.stderr
