from PyQt6.QtWidgets import QLabel

from app.qt.model_offer import ModelOffer
from app.settings.file import load_settings


def test_the_first_start_leads_to_a_first_loop_and_is_not_shown_again(start_stage):
    stage = start_stage({"display.welcome": True})
    welcome, titles = stage.live.welcome, []
    for _ in range(2):
        titles.append(welcome.title.text())
        stage.click(welcome.next)
    assert "camera" in titles[0] and "microphone" in titles[1]
    stage.select_compass()
    assert [task.text()[0] for task in welcome.tasks] == ["✓", "✓", "3", "4"]
    stage.click(welcome.next)
    assert not welcome.isVisible() and not load_settings().display.welcome


def test_the_first_start_can_be_skipped(start_stage):
    stage = start_stage({"display.welcome": True})
    stage.click(stage.live.welcome.skip)
    assert stage.live.result.isVisible() and not load_settings().display.welcome


def test_each_step_is_spoken_and_the_download_is_called_optional(start_stage):
    stage = start_stage({"display.welcome": True})
    stage.click(stage.live.welcome.next)
    assert "Optional" in stage.live.welcome.findChild(ModelOffer).findChild(QLabel).text()
    stage.click(stage.live.welcome.next)
    first, second, third = stage.rows("say", "text")
    assert "Step 1 of 3" in first and "optional" in second and "Circle a thing, then press “stop”" in third
