import pytest

from app.qt.settings_dialog.pages import PAGES
from app.qt.settings_dialog.vision_model import VisionModelSetup
from app.settings.file import load_settings
from tests.support.model_servers import WAIT_S


@pytest.fixture
def setup(stage):
    stage.desktop.show_settings()
    stage.desktop.settings.tabs.setCurrentIndex(list(PAGES).index("&Telling"))
    return stage.desktop.settings.findChild(VisionModelSetup)


def test_one_press_finds_and_saves_a_model_and_the_list_offers_the_others(ollama, lm_studio, stage, setup):
    stage.settle()
    assert not ollama.paths
    setup.find_button.click()
    stage.wait_until(lambda: load_settings().telling.remote_model == "seer:4b")
    setup.chooser.activated.emit(setup.chooser.findText("maker/seer (LM Studio)"))
    stage.wait_until(lambda: load_settings().telling.remote_url == f"{lm_studio.url}/v1")
    assert setup.chooser.currentText() == "maker/seer (LM Studio)"


def test_a_fetch_shows_its_progress_and_can_be_cancelled_and_resumed(ollama, stage, setup):
    ollama.models, ollama.slow_pull = {}, True
    setup.find_button.click()
    stage.wait_until(setup.fetch_button.isVisible)
    setup.fetch_button.click()
    stage.wait_until(lambda: setup.progress.value() == 50)
    setup.cancel_button.click()
    assert ollama.hung_up.wait(WAIT_S)
    stage.wait_until(setup.fetch_button.isVisible)
    ollama.go_on.set()
    setup.fetch_button.click()
    stage.wait_until(lambda: load_settings().telling.remote_model == "qwen3-vl:4b-instruct")
    assert not setup.progress.isVisible() and not setup.fetch_button.isVisible()


def test_with_no_server_it_says_what_to_install(stage, setup):
    setup.find_button.click()
    stage.wait_until(lambda: "install Ollama" in setup.status.text())
