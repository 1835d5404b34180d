import contextlib
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support.x_server import x_server

pytest_plugins = [
    f"tests.fixtures.{path.stem}" for path in sorted(Path(__file__).parent.glob("fixtures/*.py"))
]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")
# As the command line does, and so that two test processes do not fight over the cores.
for variable in ("OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"):
    os.environ.setdefault(variable, "1")


def pytest_configure(config):
    """Each test process gets a display of its own: two would take the focus from each other."""
    if shutil.which("Xvfb"):
        config.add_cleanup((stack := contextlib.ExitStack()).close)
        os.environ["DISPLAY"] = stack.enter_context(x_server("1920x1080"))
        os.environ.pop("WAYLAND_DISPLAY", None)
    elif not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Keeps every test out of the developer's own library and settings."""
    folder = tmp_path / "home"
    monkeypatch.setenv("ENCIRCLE_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real footage in ../shared/data is absent")
    return folder
