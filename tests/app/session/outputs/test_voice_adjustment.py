import pytest

from app.settings.file import load_settings


@pytest.mark.parametrize(
    ("command", "key", "rises"),
    [
        ("louder", "speaking.volume", True),
        ("quieter", "speaking.volume", False),
        ("faster", "speaking.rate_wpm", True),
        ("slower", "speaking.rate_wpm", False),
    ],
)
def test_each_step_is_saved_and_the_limit_is_said_and_stays_audible(rig, command, key, rises):
    before = rig.view.settings.value(key)
    rig.command(command)
    assert rig.said == [f"{command.capitalize()}."]
    assert load_settings().value(key) == rig.view.settings.value(key) != before
    assert (rig.view.settings.value(key) > before) == rises
    rig.command(*[command] * 12)
    assert rig.said[-1].startswith("That is my") and rig.view.settings.value(key) >= 0.1
