"""The manual's examples run, its links lead somewhere, and the public names stay."""

import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RELEASED = {
    "app": "Answer AppError Library Teller load_profile",
    "speech": "Dictated Heard ListeningChanged Notice SpeechError Voice VoiceSettings english_vocabulary",
    "trackers": "Tracker TrackerError make_tracker",
    "vision": "Box FingerFollower FollowerOptions Frame Observation Selector Snap Source VisionError "
    "frames loop_from_path open_source read_image",
}


@pytest.mark.parametrize("package", RELEASED)
def test_every_released_name_is_exported(package):
    module = importlib.import_module(package)
    assert all(callable(getattr(module, name)) for name in RELEASED[package].split())
    assert sorted(module.__all__) == sorted(RELEASED[package].split())


def test_the_api_examples_run(capsys, home):
    for example in re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "python-api.md").read_text("utf-8"), re.S
    ):
        exec(example, {})
    answer, prediction = capsys.readouterr().out.splitlines()
    assert "compass" in answer.lower() and not (home / "library").exists()
    assert int(prediction) == pytest.approx(250, abs=3)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"
