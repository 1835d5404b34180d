import cv2
import numpy as np

from app.telling.questions import ask_about_picture
from app.telling.same_thing import coloured_alike, printed_alike
from tests.support.drawn_things import thing
from tests.support.model_servers import CRASH, WAIT_S
from tests.support.pages import page_of
from vision.remote.model import RemoteModel


def label(text):
    image = np.full((120, 640, 3), 255, np.uint8)
    return cv2.putText(image, text, (20, 75), cv2.FONT_HERSHEY_SIMPLEX, 1.3, (0, 0, 0), 2, cv2.LINE_AA)


def ask(teller, server, text):
    teller.remote = RemoteModel(server.url, "seer", timeout_s=WAIT_S)
    return ask_about_picture(teller, label(text), "what is it for")


def test_the_reply_is_checked_against_what_we_read(teller, ollama):
    ollama.reply = ["It is 300 mg aspirin. Take two tablets. Never take", CRASH]
    answer = ask(teller, ollama, "Aspirin 300 mg")
    assert answer.say == (
        "It is 300 mg aspirin. This dose is unconfirmed: Take two tablets. The answer was cut short there."
    )
    assert (answer.text, answer.description) == ("Aspirin 300 mg", "It is 300 mg aspirin. Take two tablets.")
    assert "cut short" in answer.notice


def test_a_secret_waits_for_go_on(teller, ollama):
    ollama.reply = ["Type in hunter."]
    answer = ask(teller, ollama, "Password: hunter2")
    assert "hunter" not in answer.say and "go on" in answer.say
    assert answer.more == ("Type in hunter.",)


def test_with_no_model_it_says_what_it_would_take(teller):
    answer = ask_about_picture(teller, label("Tea"), "")
    assert "Ollama" in answer.say and "encircle models vision" in answer.notice


def test_a_thing_stays_the_same_when_it_is_moved_but_not_when_its_print_is_another():
    first, other = (cv2.cvtColor(thing(seed), cv2.COLOR_BGR2BGRA) for seed in (0, 1))
    assert coloured_alike(first, np.rot90(first)[9:, 14:]) and not coloured_alike(first, other)
    aspirin = page_of("Aspirin 300 mg tablets")
    assert printed_alike(aspirin, page_of("ASPIRIN 300 mg")) and printed_alike(aspirin, page_of())
    assert not printed_alike(aspirin, page_of("Aspirin 75 mg tablets"))
