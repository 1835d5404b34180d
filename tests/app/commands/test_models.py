import json

import pytest

from app.cli import main
from app.settings.file import load_settings


@pytest.fixture
def models(capsys):
    return lambda *words: (main(["models", *words]), *capsys.readouterr())


def chosen():
    telling = load_settings().telling
    return telling.remote_url, telling.remote_model


def test_no_server_is_asked_unless_the_user_asks(models, ollama):
    assert "models vision" in models()[2] and not ollama.paths


def test_models_are_listed_chosen_and_switched_off(models, ollama, lm_studio):
    assert len(models("vision")[1].splitlines()) == 2 and chosen() == ("", "")
    assert models("vision", "--use")[0] == 0 and chosen() == (f"{ollama.url}/v1", "seer:4b")
    assert models("vision", "--use", "maker/seer")[0] == 0
    assert [json.loads(line) for line in models("vision")[1].splitlines()] == [
        {"vision_model": "maker/seer", "server": "LM Studio", "chosen": True},
        {"vision_model": "seer:4b", "server": "Ollama", "chosen": False},
    ]
    assert models("vision", "--off")[0] == 0 and chosen() == ("", "")


def test_ollama_fetches_a_model_which_is_then_chosen(models, ollama):
    status, _, messages = models("vision", "--fetch")
    assert status == 0 and " 50%" in messages and "100%" in messages
    assert chosen() == (f"{ollama.url}/v1", "qwen3-vl:4b-instruct")
    assert models("vision", "--fetch", "looker")[0] == 0 and chosen()[1] == "looker:latest"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--use", "talker:1b"], "Choose from: seer:4b."),
        (["--use", "seer:cloud"], "Choose from: seer:4b."),
        (["--fetch", "chat:1b"], "takes no pictures"),
        (["--fetch", "nothing"], "does not exist"),
        (["--server", "ftp://"], "not valid"),
    ],
)
def test_a_bad_choice_is_refused_and_not_saved(models, ollama, words, cause):
    status, _, messages = models("vision", *words)
    assert (status, chosen()) == (1, ("", "")) and cause in messages


def test_with_nothing_to_choose_it_says_why(models, llama_cpp, local_addresses):
    llama_cpp.loading_for = 9
    assert "still loading" in models("vision", "--use")[2]
    assert "Only Ollama" in models("vision", "--fetch")[2]
    local_addresses.clear()
    assert "install Ollama" in models("vision")[2]


def test_the_key_goes_only_to_an_address_that_the_user_gave(models, ollama, lm_studio, monkeypatch):
    monkeypatch.setenv("ENCIRCLE_API_KEY", "made-up")
    models("vision", "--server", lm_studio.url, "--use")
    assert not ollama.paths
    models("vision")
    assert (set(ollama.keys), set(lm_studio.keys)) == ({None}, {"Bearer made-up"})
