import socket

import pytest

from tests.support.model_servers import WAIT_S
from vision.errors import VisionError
from vision.remote.errors import CancelledError
from vision.remote.fetching import fetch_model
from vision.remote.servers import Server, find_servers


def found(*mocks):
    return [(server.program, server.models) for server in find_servers([mock.url for mock in mocks])]


def test_each_server_lists_only_its_local_models_that_take_pictures(ollama, llama_cpp, lm_studio):
    assert found(ollama, llama_cpp, lm_studio) == [
        ("Ollama", ("seer:4b",)),
        ("llama.cpp", ("seer.gguf",)),
        ("LM Studio", ("maker/seer",)),
    ]
    llama_cpp.sees, lm_studio.has_v1, ollama.models = False, False, {}
    assert [models for _, models in found(ollama, llama_cpp, lm_studio)] == [(), (), ("old-seer",)]
    llama_cpp.router = True
    assert found(llama_cpp) == [("llama.cpp", ("seer",))]


def test_llama_cpp_is_found_while_it_loads(llama_cpp):
    llama_cpp.loading_for = 9
    typed = f" {llama_cpp.url.removeprefix('http://')}/v1/ "
    assert find_servers([typed, llama_cpp.url]) == [Server("llama.cpp", llama_cpp.url, loading=True)]


@pytest.mark.parametrize("page", ["<html>", [], {"status": "ok"}, {"version": 1, "models": 3}, {"data": [1]}])
def test_another_program_or_none_is_no_server(ollama, page):
    ollama.route = lambda client, body: client.answer(page)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        assert find_servers([ollama.url, f"127.0.0.1:{unused.getsockname()[1]}"]) == []


def test_a_fetch_reports_its_progress_over_all_layers(ollama):
    shares = []
    fetch_model(Server("Ollama", ollama.url), "looker", shares.append)
    assert shares[:3] == [0, 0.5, 1] and min(shares[3:]) > 0.99 and shares[-1] == 1
    assert found(ollama) == [("Ollama", ("seer:4b", "looker:latest"))]


def test_a_fetch_that_fails_or_breaks_off_says_why(ollama):
    with pytest.raises(VisionError, match="file does not exist"):
        fetch_model(Server("Ollama", ollama.url), "nothing", print)
    ollama.pull = lambda client, name: client.chunk('{"status": "pulling manifest"}\n')
    with pytest.raises(VisionError, match="stopped before"):
        fetch_model(Server("Ollama", ollama.url), "looker", print)


def test_a_fetch_can_be_cancelled(ollama):
    ollama.slow_pull = True
    with pytest.raises(CancelledError):
        fetch_model(Server("Ollama", ollama.url), "looker", print, ollama.holding.is_set)
    assert ollama.hung_up.wait(WAIT_S)
