import numpy as np
import pytest

from speech.request import Request
from tests.support.model_servers import HOLD, WAIT_S


@pytest.fixture
def with_model(start_rig, loaded_models):
    def start(server, **options):
        rig = start_rig({"telling.remote_url": server.url, "telling.remote_timeout_s": 120}, **options)
        rig.select_compass()
        return rig

    return start


def ask(rig, words=""):
    rig.session._give(Request("question", words))
    rig.settle()


def test_each_sentence_is_spoken_as_it_comes_and_say_again_gives_all(with_model, ollama):
    ollama.reply = ["It is a compass.", HOLD, " It costs ten dollars."]
    rig = with_model(ollama, real_time=True)
    ask(rig)
    rig.wait_until(lambda: "It is a compass." in rig.said)
    ollama.go_on.set()
    rig.wait_until(lambda: rig.rows("tell", "description"))
    [description] = rig.rows("tell", "description")
    rig.command("repeat")
    warned = "This price is unconfirmed: It costs ten dollars."
    assert rig.said[-3:] == ["It is a compass.", warned, f"It is a compass. {warned}"]
    assert description == "It is a compass. It costs ten dollars."
    blue, _, red = np.moveaxis(ollama.picture().astype(int), 2, 0)
    assert red.shape == rig.view.frame.image.shape[:2] and (red - blue)[126:131, 140].max() > 120
    assert not rig.view.busy and not rig.session.library.snaps()


@pytest.mark.parametrize("command", ["stop", "reset", "colour"])
def test_stop_or_a_new_request_hangs_up(with_model, ollama, command):
    ollama.reply = ["It is a compass. It", HOLD, " is never said."]
    rig = with_model(ollama, real_time=True)
    ask(rig, "what is it for")
    rig.wait_until(lambda: "It is a compass." in rig.said)
    rig.command(command)
    assert ollama.hung_up.wait(WAIT_S)
    rig.wait_until(lambda: rig.said[-1] != "It is a compass.")
    assert "never" not in "".join(rig.said) and not any(rig.rows("tell", "description"))


def test_a_follow_up_keeps_the_thread_only_while_the_subject_stays(with_model, ollama):
    rig = with_model(ollama)
    ask(rig, "what is it for")
    rig.command("colour")
    rig.play(6.2, 6.4)
    ask(rig, "is it old")
    rig.command("reset")
    rig.show(*[np.full((480, 640, 3), (200, 40, 40), np.uint8)] * 3)
    ask(rig, "is it clean")
    assert [len(chat["messages"]) for chat in ollama.chats] == [1, 3, 1]
    assert [each["content"] for each in ollama.chats[1]["messages"][1:]] == ["It is a red tile.", "is it old"]


def test_loading_is_said_once_and_a_failure_is_never_silence(with_model, llama_cpp):
    rig, llama_cpp.loading_for = with_model(llama_cpp), 2
    ask(rig)
    assert ["loading" in each for each in rig.said[-3:]] == [False, True, False]
    llama_cpp.sees = False
    ask(rig)
    assert "cannot see pictures" in rig.said[-1] and "--mmproj" in rig.rows("notice", "text")[-1]


def test_a_secret_is_spoken_only_after_go_on(with_model, ollama):
    ollama.reply = ["It is a note. Its password is sunshine."]
    rig = with_model(ollama)
    ask(rig)
    rig.command("repeat")
    assert "sunshine" not in "".join(rig.said) and "go on" in rig.said[-1]
    rig.command("more")
    assert rig.said[-1] == "Its password is sunshine."


def test_with_no_model_it_says_once_what_it_would_take(rig):
    rig.play(6.0, 6.2)
    rig.command("question", "question", "question")
    assert "Ollama" in rig.said[0] and rig.said[1:] == ["I cannot answer that without a vision model."] * 2


def test_the_demo_sends_nothing(start_rig, loaded_models, ollama):
    rig = start_rig({"telling.remote_url": ollama.url}, demo=True)
    rig.command("question")
    assert "The demo does not ask" in rig.said[-1] and not ollama.paths
