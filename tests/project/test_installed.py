"""Encircle as a stranger gets it: in a clean environment, far from the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
PROGRAMS = "Scripts" if sys.platform == "win32" else "bin"


def run(*words, folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True, timeout=1800)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    folder = tmp_path_factory.mktemp("elsewhere")
    run(sys.executable, "-m", "venv", "env", folder=folder)
    return folder


def wheel(folder):
    # Built by way of the source archive, so that no leftover of an earlier build can hide a missing file.
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", CHECKOUT, folder=folder)
    return str(next((folder / "dist").glob("*.whl")))


def git_address(_):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this copy is not a git checkout")
    return f"git+{CHECKOUT.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_address])
def test_the_demo_and_the_main_job_run_once_installed(elsewhere, package):
    pip = (elsewhere / "env" / PROGRAMS / "python", "-m", "pip", "--quiet")
    run(*pip, "uninstall", "--yes", "encircle", folder=elsewhere)
    constraints = CHECKOUT / "scripts" / "constraints.txt"
    run(*pip, "install", "--no-compile", "--constraint", constraints, package(elsewhere), folder=elsewhere)

    def encircle(*words):
        output = run(elsewhere / "env" / PROGRAMS / "encircle", *words, folder=elsewhere)
        return [json.loads(line) for line in output.splitlines() if line.startswith("{")]

    told = [row["object"] for row in encircle("demo", "--headless", "--mute") if row["event"] == "tell"]
    assert len(set(told) - {None}) == 3

    job = (
        "run",
        "--headless",
        "--mute",
        "--source",
        "demo",
        "--commands",
        "1:start,4.2:stop,5.5:snap,6:tell",
    )
    (snap,) = [row["image"] for row in encircle(*job) if row["event"] == "snap"]
    encircle("teach", "my compass", snap)
    assert [row["object"] for row in encircle(*job) if row["event"] == "tell"] == ["my compass"]
