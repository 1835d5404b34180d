"""Every system that docs/installing.md claims gets its dependencies as wheels, with no compiler."""

import os
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PYTHONS = [f"3.{minor}" for minor in range(8, 30) if f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])]
PURE_PYTHON_SOURCES = ("docopt", "srt")  # they publish no wheel, and need no compiler


@dataclass(frozen=True)
class System:
    target: str
    sys_platform: str
    machine: str
    macos: int = 0
    newest_python: str = PYTHONS[-1]
    has_speech_model: bool = True


SYSTEMS = {
    "Debian 12": System("x86_64-manylinux_2_35", "linux", "x86_64"),
    "Raspberry Pi OS": System("aarch64-manylinux_2_35", "linux", "aarch64"),
    "Windows 10": System("x86_64-pc-windows-msvc", "win32", "AMD64"),
    "macOS 15": System("aarch64-apple-darwin", "darwin", "arm64", 15),
    "macOS 14": System("aarch64-apple-darwin", "darwin", "arm64", 14, has_speech_model=False),
    "Intel": System("x86_64-apple-darwin", "darwin", "x86_64", 14, "3.13", has_speech_model=False),
}


@pytest.fixture(scope="module")
def resolve(tmp_path_factory):
    """Resolves by name against pip's index. It fetches metadata, and installs nothing."""
    pytest.importorskip("uv")
    configured = subprocess.run(
        [sys.executable, "-m", "pip", "config", "get", "global.index-url"], capture_output=True, text=True
    )
    index = os.environ.get("PIP_INDEX_URL") or configured.stdout.strip()
    environment = {**os.environ, "UV_CACHE_DIR": str(tmp_path_factory.mktemp("uv"))}
    environment |= {"UV_DEFAULT_INDEX": index} if index else {}

    def pins(requirements, system, python, *options):
        words = ["pip", "compile", "-", "--no-config", "--no-header", "--no-annotate", *options]
        words += ["--python", sys.executable, "--python-version", python, "--python-platform", system.target]
        done = subprocess.run(
            [sys.executable, "-m", "uv", *words],
            input="\n".join(requirements),
            env=environment | ({"MACOSX_DEPLOYMENT_TARGET": f"{system.macos}.0"} if system.macos else {}),
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    return pins


def requirements_on(system):
    """Our own markers are settled here, since the resolver does not simulate a release of macOS."""
    facts = {
        "sys_platform": system.sys_platform,
        "platform_machine": system.machine,
        "platform_release": f"{system.macos + 9}.0.0" if system.macos else "6.1.0",
    }
    wanted = map(Requirement, PROJECT["dependencies"])
    return [f"{r.name}{r.specifier}" for r in wanted if not r.marker or r.marker.evaluate(facts)]


@pytest.fixture(scope="module")
def picks(resolve):
    """What is taken, freely or under scripts/setup's pins. It mostly waits, so several run at once."""
    pinned = ("--constraints", str(ROOT / "scripts" / "constraints.txt"))
    with ThreadPoolExecutor(len(SYSTEMS)) as pool:
        yield {
            name: [
                (python, pool.submit(resolve, requirements_on(system), system, python, *options))
                for python, options in (
                    (PYTHONS[0], ()),
                    (system.newest_python, ()),
                    (system.newest_python, pinned),
                    (system.newest_python, ("--no-deps",)),  # pip builds these before it could backtrack
                )
            ]
            for name, system in SYSTEMS.items()
        }


@pytest.mark.parametrize("name", SYSTEMS)
def test_what_an_installer_picks_has_wheels(resolve, picks, name):
    system = SYSTEMS[name]
    wheels_only = ["--only-binary=:all:", *(f"--no-binary={package}" for package in PURE_PYTHON_SOURCES)]
    for python, pick in picks[name]:
        picked = pick.result()
        assert resolve(picked, system, python, "--no-deps", "--offline", *wheels_only) == picked
        names = {pin.split("==")[0] for pin in picked}
        assert {each for each in names if "opencv" in each} == {"opencv-python-headless"}
        assert ("moonshine-voice" in names) == system.has_speech_model


def test_the_manual_claims_these_systems_and_pythons():
    page = (ROOT / "docs" / "installing.md").read_text("utf-8")
    assert f"Python {PYTHONS[0]} to {PYTHONS[-1]}" in page
    assert f"Python {PYTHONS[0]} to {PYTHONS[-1]}" in (ROOT / "scripts" / "setup").read_text()
    assert all(name in page for name in SYSTEMS)
    assert f"--python {min(system.newest_python for system in SYSTEMS.values())}" in page
