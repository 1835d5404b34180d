import json
import subprocess
import sys

import pytest

from tests.support.virtual_audio import VirtualAudio, missing_programs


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
