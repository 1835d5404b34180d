import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

from app.commands.support import doctor_checks
from app.settings.tables import Settings
from speech import networks
from speech.errors import SpeechError
from tests.support.virtual_audio import VirtualAudio, missing_programs
from vision.errors import VisionError
from vision.networks import runtime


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


def test_a_missing_canceller_is_a_fault_and_a_missing_tesseract_is_advice(monkeypatch):
    checks = {name: doctor_checks._CHECKS[name] for name in ("echo", "scripts")}
    monkeypatch.setattr(doctor_checks, "_CHECKS", checks)
    monkeypatch.setitem(sys.modules, "pywebrtc_audio", None)
    monkeypatch.setattr("vision.reading.transcription.tesseract.installed_languages", tuple)
    echo, scripts = doctor_checks.examine()
    assert (echo.ok, scripts.ok) == (False, True)
    assert "pip install pywebrtc-audio" in echo.detail
    assert "Cyrillic" in scripts.detail


def test_a_missing_visual_cpp_runtime_is_not_called_a_damaged_model(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)  # its import fails, as when a DLL is missing
    for door in (networks, runtime):
        monkeypatch.setattr(door, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(SpeechError, match=r"Visual C\+\+"):
        doctor_checks._listening(Settings())
    with pytest.raises(VisionError, match=r"Visual C\+\+"):
        runtime.open_session(b"")
