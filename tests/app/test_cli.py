import subprocess
import sys

import pytest

from app.cli import SUBCOMMANDS


@pytest.mark.parametrize("subcommand", ["--version", *SUBCOMMANDS])
def test_help_imports_nothing_heavy(subcommand):
    words = [sys.executable, "-X", "importtime", "-m", "app", subcommand, "--help"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    imported = {line.rsplit("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "usage: encircle" in done.stdout
    assert not imported & {"cv2", "numba", "numpy", "onnxruntime", "PyQt6"}


def test_output_survives_a_terminal_that_has_only_ascii(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setenv("ENCIRCLE_HOME", str(tmp_path / "café"))
    done = subprocess.run([sys.executable, "-m", "app", "doctor"], capture_output=True)
    assert rb"caf\xe9" in done.stdout.splitlines()[-1], done.stderr
