import os
import subprocess
import sys


def test_telemetry_is_switched_off_before_onnx_runtime_loads():
    script = """
import os, sys
class Watcher:
    def find_spec(self, name, *rest):
        if name == "onnxruntime":
            print(os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
            os._exit(0)
sys.meta_path.insert(0, Watcher())
import app.telling.teller
from vision.networks.runtime import private_onnxruntime
private_onnxruntime()
"""
    environment = {key: value for key, value in os.environ.items() if key != "ORT_DISABLE_TELEMETRY"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == "1"
