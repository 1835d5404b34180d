"""Against a mock on loopback that loads and thinks as Ollama's scheduler and chat handler do."""

import json
import os
import select
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import vision
from tests.support.drawn_things import thing
from vision.errors import VisionError
from vision.remote.model import RemoteModel

WAIT_S = 90


class Ollama(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.requests.append(request)
        if "reasoning_effort" in request and request["reasoning_effort"] not in server.efforts:
            return self.answer(400, {"error": {"message": "invalid reasoning value"}})
        server.asked.release()
        while not server.loaded.is_set():
            disk_done = server.disk_done.is_set()
            if select.select([self.connection], [], [], 0.05)[0]:  # the client has hung up
                return server.abandoned.release()
            if disk_done:
                server.loaded.set()
        thinks = server.thinking == "always" or (server.thinking and "reasoning_effort" not in request)
        message = {"content": "", "reasoning": "Let me see"} if thinks else {"content": server.content}
        reason = "length" if thinks else server.finish_reason
        self.answer(200, {"choices": [{"message": message, "finish_reason": reason}]})

    def answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *args):
        pass


@pytest.fixture
def ollama():
    with ThreadingHTTPServer(("127.0.0.1", 0), Ollama) as mock:
        mock.url, mock.requests = f"http://127.0.0.1:{mock.server_port}", []
        mock.efforts, mock.thinking = ("high", "medium", "low", "none"), True
        mock.content, mock.finish_reason = "A tile.", "stop"
        mock.disk_done, mock.loaded = threading.Event(), threading.Event()
        mock.asked, mock.abandoned = threading.Semaphore(0), threading.Semaphore(0)
        thread = threading.Thread(target=mock.serve_forever, args=(0.02,))
        thread.start()
        yield mock
        mock.loaded.set()
        mock.shutdown()
        thread.join()


def describe(ollama, timeout_s=WAIT_S):
    return RemoteModel(ollama.url, "seer", timeout_s=timeout_s).describe(thing(0))


def test_a_slow_load_finishes_after_the_answer_was_given_up(ollama):
    for _ in range(2):
        with pytest.raises(VisionError, match="may still be loading"):
            describe(ollama, 1.0)
    assert ollama.abandoned.acquire(timeout=WAIT_S), "only one request should be left open"
    ollama.disk_done.set()
    assert ollama.loaded.wait(WAIT_S)
    assert describe(ollama) == "A tile."


def test_a_slow_load_outlives_the_program_and_is_sent_no_second_picture(ollama):
    script = f"""
import numpy, sys
from vision.errors import VisionError
from vision.remote.model import RemoteModel
try:
    RemoteModel({ollama.url!r}, "seer", timeout_s=2).describe(numpy.zeros((9, 9, 3), "u1"))
except VisionError:
    sys.stdin.read()
"""
    environment = {**os.environ, "PYTHONPATH": str(Path(vision.__file__).parents[1])}
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, env=environment):
        assert ollama.asked.acquire(timeout=WAIT_S)
    assert ollama.abandoned.acquire(timeout=WAIT_S)
    ollama.disk_done.set()
    assert ollama.loaded.wait(WAIT_S)
    assert ["image_url" in json.dumps(request) for request in ollama.requests] == [True, False]


def test_thinking_is_switched_off(ollama):
    ollama.loaded.set()
    assert describe(ollama) == "A tile."
    assert [request["reasoning_effort"] for request in ollama.requests] == ["none"]


def test_a_server_that_refuses_the_switch_is_asked_without_it(ollama):
    ollama.loaded.set()
    ollama.efforts, ollama.thinking = ("high", "medium", "low"), False
    assert describe(ollama) == "A tile."


def test_a_model_that_thinks_anyway_is_named_as_the_cause(ollama):
    ollama.loaded.set()
    ollama.thinking = "always"
    with pytest.raises(VisionError, match=r"400 tokens.*thinking.*instruct model"):
        describe(ollama)


def test_a_reply_that_is_cut_short_keeps_its_whole_sentences(ollama):
    ollama.loaded.set()
    ollama.content, ollama.finish_reason = "A box of 2.5 mg tablets. It is safe to take 1.", "length"
    assert describe(ollama) == "A box of 2.5 mg tablets."
