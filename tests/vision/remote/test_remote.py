"""The optional vision model, against a mock on loopback."""

import base64
import json
import logging
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import cv2
import numpy as np
import pytest

from app.settings.file import settings_path
from app.settings.tables import Settings
from app.storage.log import log_path, start_log
from app.telling.answer import Answer
from app.telling.teller import Teller, remote_from_settings
from tests.support.drawn_things import thing
from vision.errors import VisionError
from vision.images import decode_image
from vision.remote.exchange import MAX_REPLY_BYTES
from vision.remote.model import RemoteModel

KEY = "made-up-key"
OFFLINE = Answer(guess="cup", say="This looks like a cup.")


def reply(content):
    return json.dumps({"choices": [{"message": {"role": "assistant", "content": content}}]}).encode()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.requests.append((self.path, self.headers, body))
        self.send_response(server.status)
        self.send_header("Location", f"{server.url}/elsewhere")
        self.end_headers()
        while server.dripping and not server.stopping.wait(0.05):
            self.wfile.write(b" ")
        self.wfile.write(server.body)

    def log_message(self, *args):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.url = f"http://127.0.0.1:{mock.server_port}"
        mock.requests, mock.status, mock.body = [], 200, reply("<think>hm</think>A **red**\ntile.")
        mock.dripping, mock.stopping = False, threading.Event()
        mock.handle_error = lambda *args: None  # the client hangs up on purpose
        thread = threading.Thread(target=mock.serve_forever, args=(0.02,))
        thread.start()
        yield mock
        mock.stopping.set()
        mock.shutdown()
        thread.join()


@pytest.mark.parametrize("ending", ["", "/", "/v1", "/v1/", "/v1/chat/completions"])
def test_the_request_has_the_documented_form(server, ending):
    assert RemoteModel(server.url + ending, "seer", KEY, 60).describe(thing(0)) == "A red tile."
    [(path, headers, body)] = server.requests
    assert (path, headers["Authorization"]) == ("/v1/chat/completions", f"Bearer {KEY}")
    assert (body["model"], body["stream"]) == ("seer", False)
    text, picture = body["messages"][0]["content"]
    assert (text["type"], picture["type"]) == ("text", "image_url")
    assert picture["image_url"]["url"].startswith("data:image/jpeg;base64,/9j/")


def test_only_what_is_inside_the_loop_is_sent(server):
    image = cv2.cvtColor(thing(0), cv2.COLOR_BGR2BGRA)
    image[:100, :100, 3] = 0
    RemoteModel(server.url, "seer", timeout_s=60).describe(image)
    [(_, headers, body)] = server.requests
    sent = decode_image(base64.b64decode(body["messages"][0]["content"][1]["image_url"]["url"].split(",")[1]))
    assert np.ptp(sent[:90, :90]) < 5 and "Authorization" not in headers


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"status": 401}, "API key"),
        ({"status": 500}, "status 500"),
        ({"status": 307}, "status 307"),
        ({"body": b"<html>"}, "no answer"),
        ({"body": reply(None)}, "no answer"),
        ({"body": b" " * (MAX_REPLY_BYTES + 1)}, "over 1 MB"),
        ({"dripping": True}, "did not answer in 3 s"),
    ],
)
def test_a_failure_gives_the_offline_answer(server, library, fault, words):
    vars(server).update(fault)
    remote = RemoteModel(server.url, "seer", KEY, 3 if server.dripping else 60)
    answer = Teller(library, remote).ask_remote(thing(0), OFFLINE)
    assert answer.row() == OFFLINE.row() and words in answer.notice
    assert len(server.requests) == 1 and KEY not in answer.notice + repr(remote)


def test_a_bad_address_or_key_is_named_without_quoting_it(server):
    for remote in (RemoteModel("no address", "seer"), RemoteModel(server.url, "seer", f"{KEY}\n{KEY}", 60)):
        with pytest.raises(VisionError, match="address") as caught:
            remote.describe(thing(0))
        assert KEY not in str(caught.value)
    assert not server.requests


def test_it_is_off_until_the_settings_name_it(server, encircle, tmp_path, monkeypatch):
    assert remote_from_settings(Settings().telling) is None
    cv2.imwrite(str(file := tmp_path / "tile.png"), thing(0))
    settings_path().parent.mkdir(parents=True, exist_ok=True)
    settings_path().write_text(f'[telling]\nremote_url = "{server.url}"\nremote_timeout_s = 60\n')
    monkeypatch.setenv("ENCIRCLE_API_KEY", KEY)
    assert encircle("tell", file, "--offline")[1].count("It is red.") == 1 and not server.requests
    assert encircle("tell", file)[1] == "A red tile.\n"
    assert server.requests[0][1]["Authorization"] == f"Bearer {KEY}"


def test_the_key_from_the_settings_never_reaches_the_log(server, monkeypatch):
    monkeypatch.setenv("ENCIRCLE_API_KEY", KEY)
    start_log()
    remote_from_settings(Settings().changed({"telling.remote_url": server.url}).telling)
    logging.getLogger("test").warning("a library quoted %s", KEY)
    assert log_path().read_text().endswith("a library quoted ***\n")
