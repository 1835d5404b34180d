import threading

import numpy as np
import pytest

from tests.support.model_servers import CRASH, HOLD, WAIT_S
from vision.remote.connection import Delay
from vision.remote.errors import CancelledError, Fault, ModelError
from vision.remote.model import RemoteModel
from vision.remote.prompt import MAX_EARLIER_TURNS, Turn, messages_for

SCENE = np.full((1080, 1920, 3), 200, np.uint8)
OUTLINE = ((600, 300), (1200, 300), (1200, 900), (600, 900))


def ask(server, *options, timeout_s=WAIT_S, earlier=(), **named):
    messages = messages_for("Is it ripe?", SCENE, OUTLINE, "en", earlier)
    return RemoteModel(server.url, "seer", timeout_s=timeout_s).stream(messages, *options, **named)


def test_a_sentence_is_given_before_the_next_is_written(any_server):
    any_server.reply = ["It is **ripe**.", HOLD, " Eat it süß"]
    reply = ask(any_server)
    assert next(reply) == "It is ripe."
    any_server.go_on.set()
    assert list(reply) == ["Eat it süß."]


def test_the_subject_is_marked_in_its_scene_and_not_covered(ollama):
    list(ask(ollama))
    sent = ollama.picture().astype(int)
    assert sent.shape == (720, 1280, 3) and (SCENE == 200).all()
    assert sent[400, 397, 2] - sent[400, 397, 0] > 150
    assert np.abs(sent[204:596, 404:796] - 200).max() < 25 and np.abs(sent[:180] - 200).max() < 5
    assert ollama.chats[0]["messages"][0]["content"][0]["text"].endswith("mention it.\n\nIs it ripe?")


def test_a_follow_up_has_the_latest_turns_and_one_picture(ollama):
    list(ask(ollama, earlier=[Turn(f"Q{n}", f"A{n}") for n in range(MAX_EARLIER_TURNS + 1)]))
    first, *rest = ollama.chats[0]["messages"]
    assert first["content"][0]["text"].endswith("Q1")
    assert [each["content"] for each in rest] == ["A1", "Q2", "A2", "Q3", "A3", "Q4", "A4", "Is it ripe?"]
    assert [each["role"] for each in rest] == ["assistant", "user"] * MAX_EARLIER_TURNS


@pytest.mark.parametrize("before", [[], ["It is ripe. It"]])
def test_cancelling_closes_the_connection_even_before_the_reply_begins(ollama, before):
    ollama.reply = [*before, HOLD, " is never said."]
    with pytest.raises(CancelledError):
        list(ask(ollama, ollama.holding.is_set))
    assert ollama.hung_up.wait(WAIT_S)


@pytest.mark.parametrize(("ending", "last"), [("length", ""), ("stop", CRASH)])
def test_a_reply_that_is_cut_short_gives_no_half_sentence_and_says_so(any_server, ending, last):
    any_server.reply, any_server.ending = ["They are 2.5 mg tablets. It is safe to take 1.", last], ending
    reply = ask(any_server)
    assert next(reply) == "They are 2.5 mg tablets."
    with pytest.raises(ModelError) as caught:
        next(reply)
    assert caught.value.fault is Fault.CUT_SHORT


def test_loading_is_reported_once_and_waited_out(llama_cpp):
    llama_cpp.loading_for, delays = 2, []
    assert list(ask(llama_cpp, on_delay=delays.append)) == ["It is a red tile."]
    assert delays == [Delay.LOADING]


def test_the_wait_for_a_load_can_be_cancelled(llama_cpp):
    llama_cpp.loading_for, told = 1000, threading.Event()
    with pytest.raises(CancelledError):
        list(ask(llama_cpp, told.is_set, lambda _: told.set()))
    assert len(llama_cpp.paths) == 1


def test_a_description_names_the_load_as_the_cause(llama_cpp):
    llama_cpp.loading_for = 1000
    with pytest.raises(ModelError, match="loading"):
        RemoteModel(llama_cpp.url, "seer", timeout_s=1).describe(SCENE[:9, :9])


@pytest.mark.parametrize("before", [[], ["It is"]])
def test_silence_is_reported_and_then_given_up(ollama, before):
    ollama.reply, delays = [*before, HOLD], []
    with pytest.raises(ModelError) as caught:
        list(ask(ollama, timeout_s=0.3, on_delay=delays.append))
    assert (caught.value.fault, delays) == (Fault.TOO_SLOW, [Delay.SLOW])


def test_a_model_without_eyes_is_named_as_the_cause(llama_cpp):
    llama_cpp.sees = False
    with pytest.raises(ModelError, match="takes no pictures"):
        list(ask(llama_cpp))


def test_a_server_that_does_not_stream_is_understood(ollama):
    chat = ollama.chat
    ollama.chat = lambda client, request: chat(client, request | {"stream": False})
    assert list(ask(ollama)) == ["It is a red tile."]


def test_a_login_in_the_address_is_used(ollama):
    RemoteModel(ollama.url.replace("//", "//me:p%40ss@"), "seer", timeout_s=WAIT_S).describe(SCENE[:9, :9])
    assert ollama.keys == ["Basic bWU6cEBzcw=="]
