from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import AppError
from app.pointing.pointer import CLICK_MODES
from app.settings.file import load_settings, save_settings, settings_path
from app.settings.tables import RULES, Settings
from speech.settings import ENGINES


def write(text, encoding="utf-8"):
    settings_path().parent.mkdir(exist_ok=True)
    settings_path().write_bytes(text.encode(encoding))


def values_of(rule):
    if rule.choices:
        return st.sampled_from(rule.choices)
    if rule.limits:
        return (st.integers if isinstance(rule.default, int) else st.floats)(*rule.limits)
    return {bool: st.booleans(), str: st.text(), tuple: st.lists(st.text(), max_size=3)}[type(rule.default)]


@given(st.fixed_dictionaries({}, optional={key: values_of(rule) for key, rule in RULES.items()}))
def test_whatever_is_saved_is_loaded(values):
    settings = Settings().changed(values)
    save_settings(settings)
    assert load_settings() == settings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_is_read(encoding):
    write('[listening]\r\nmicrophone = "Réunion"\r\n[speaking]\r\nvolume = 0\r\n', encoding)
    assert load_settings().differences(Settings()) == {
        "listening.microphone": "Réunion",
        "speaking.volume": 0,
    }


def test_quoted_numbers_capitals_and_pasted_spaces_are_understood():
    write('version = "1"\n[camera]\nturn_degrees\xa0= "90"\n[display]\nmode = "HMD"\n')
    assert load_settings().differences(Settings()) == {"camera.turn_degrees": 90, "display.mode": "hmd"}
    save_settings(Settings().changed({"camera.source": "Phone\xa0Camera"}))
    assert load_settings().camera.source == "Phone\xa0Camera"


def test_saving_keeps_comments_and_edits_and_leaves_out_options():
    with_option = Settings().changed({"tracking.detector": "skin"})
    write("# mine\n[speaking]\nrate_wpm = 200  # brisk\n")
    save_settings(with_option.changed({"display.theme": "dark"}), with_option)
    assert load_settings().differences(Settings()) == {"speaking.rate_wpm": 200, "display.theme": "dark"}
    assert settings_path().read_text().startswith("# mine\n[speaking]\nrate_wpm = 200  # brisk\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[speaking]\n# volume\n\nvolume = 3\n", r"line 4: speaking.volume must be a number from 0 to 2"),
        ("[speaking]\nvolume = nan\n", r"line 2: speaking.volume must be"),
        ("[speaking]\nvolume = true\n", r"line 2: speaking.volume must be"),
        ('[speaking]\nmute = "yes"\n', r"line 2: speaking.mute must be true or false"),
        ("[tracking]\ndetecter = 1\n", r"line 2: 'tracking.detecter' .* Did you mean tracking.detector\?"),
        ('[listening]\nmodel = 1\n[telling]\nremote_model = "a"\n', r"line 2: listening.model must be text"),
        (
            '[camera]\nmirrored = [\n"a",\n2]\nsource = "mirrored"\n',
            r"line 2: camera.mirrored must be a list",
        ),
        ('\ndisplay.mode = "vr"\n', r'line 2: display.mode must be one of "desktop", "hmd"'),
        ("\n\nvolume = 1\n", r"line 3: 'volume' is not a setting. Did you mean speaking.volume"),
        ("[camera]\nsource = Logitech\n", r"line 2"),
        ("\nversion = 2\n", r"line 2: version is 2.*Upgrade"),
    ],
)
def test_a_mistake_is_named_and_the_file_is_never_overwritten(text, message):
    write(text)
    with pytest.raises(AppError, match=message):
        load_settings()
    with pytest.raises(AppError, match=message):
        save_settings(Settings().changed({"display.theme": "dark"}), Settings())
    assert settings_path().read_text() == text


def test_the_choices_are_those_that_the_parts_take():
    assert set(RULES["pointing.click"].choices) == set(CLICK_MODES)
    assert set(RULES["listening.engine"].choices) == set(ENGINES)


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[3] / "docs" / "settings.md").read_text(encoding="utf-8")
    sections = {section.split("`")[0]: section for section in manual.split("\n| **`")[1:]}
    for key in RULES:
        table, name = key.split(".")
        first_cells = " ".join(
            row.split("|")[1] for row in sections[f"[{table}]"].splitlines() if row[:1] == "|"
        )
        assert f"`{name}`" in first_cells or f"`{name} = " in first_cells, key
