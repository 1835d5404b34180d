"""The connection to a vision model, which stays open while the model loads.

Ollama abandons a load when the client that asked for it hangs up. A model that takes longer to load than we
wait for an answer would therefore never load. So one unanswered request is left open, and if the program ends
first, a small process asks again in its place, with no picture, and ends when the model answers.
"""

import atexit
import contextlib
import json
import subprocess
import sys
import threading
import time
from concurrent.futures import Future
from dataclasses import asdict, dataclass, field
from typing import Any

from vision.errors import VisionError

MAX_REPLY_BYTES = 2**20
LOADING_S = 600.0  # a load that has taken this long is not coming
_REMEDIES = {401: "Check its API key.", 403: "Check its API key.", 404: "Check its address and model name."}
_REFUSALS = (400, 422)
_NO_THINKING = {"reasoning_effort": "none", "chat_template_kwargs": {"enable_thinking": False}}
"""Ollama reads the first, and llama.cpp the second."""


class _RefusedError(VisionError):
    """The server does not take the request as it is."""


@dataclass(frozen=True)
class Connection:
    endpoint: str = field(repr=False)
    model: str
    api_key: str | None = field(repr=False)

    def ask(self, content: object, max_tokens: int, timeout_s: float) -> bytes:
        """Send one message and return the reply's body, or raise TimeoutError after `timeout_s`."""
        reply: Future[bytes] = Future()
        patient = _waiting.setdefault(self, reply) is reply  # one open request is enough to keep a load going

        def wait() -> None:
            try:
                try:
                    body = self.chat(content, max_tokens, LOADING_S if patient else timeout_s, timeout_s)
                finally:
                    if patient:
                        del _waiting[self]
                reply.set_result(body)
            except Exception as error:  # raised again below, on the caller's thread
                reply.set_exception(error)

        # A socket's time limit restarts with every byte and leaves out name look-up. This one does not.
        threading.Thread(target=wait, name="vision model", daemon=True).start()
        return reply.result(timeout_s)

    def chat(self, content: object, max_tokens: int, patience_s: float, timeout_s: float) -> bytes:
        """Wait `patience_s` for the reply to begin, and `timeout_s` for each other step."""
        messages = [{"role": "user", "content": content}]
        request = {"model": self.model, "messages": messages, "max_tokens": max_tokens, "stream": False}
        try:
            return self._post(request | _NO_THINKING, patience_s, timeout_s)
        except _RefusedError:  # older and stricter servers do not know these fields
            return self._post(request, patience_s, timeout_s)

    def _post(self, request: dict[str, Any], patience_s: float, timeout_s: float) -> bytes:
        import requests
        import urllib3

        headers = {"Authorization": f"Bearer {self.api_key.strip()}"} if self.api_key else {}
        # The library's own messages can quote the address or the key, so none is passed on.
        try:
            with requests.Session() as session:
                session.trust_env = False  # the picture goes to the chosen server: no proxy, no redirect
                with session.post(
                    self.endpoint,
                    json=request,
                    headers=headers,
                    timeout=(timeout_s, patience_s),
                    allow_redirects=False,
                    stream=True,
                ) as response:
                    return _body(response, time.monotonic() + timeout_s)
        except (requests.Timeout, TimeoutError):
            raise TimeoutError from None
        except (OSError, ValueError, urllib3.exceptions.HTTPError):
            raise VisionError(
                "The vision model cannot be reached. Check that it runs, and check its address and key."
            ) from None


def _body(response: Any, deadline: float) -> bytes:
    if (status := response.status_code) != 200:
        remedy = _REMEDIES.get(status, "Check its address, and that it takes pictures.")
        fault = _RefusedError if status in _REFUSALS else VisionError
        raise fault(f"The vision model answered with status {status}. {remedy}")
    body = b""
    while chunk := response.raw.read1(MAX_REPLY_BYTES, decode_content=True):
        body += chunk
        if len(body) > MAX_REPLY_BYTES:
            raise VisionError("The vision model's reply is over 1 MB. Check its address.")
        if time.monotonic() > deadline:
            raise TimeoutError
    return body


_waiting: dict[Connection, Future[bytes]] = {}


@atexit.register
def _hand_over() -> None:
    for connection in list(_waiting):
        with contextlib.suppress(OSError):
            heir = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,  # not the command line, where others could read the key
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            assert heir.stdin
            with heir.stdin:
                heir.stdin.write(json.dumps(asdict(connection)).encode())


if __name__ == "__main__":
    with contextlib.suppress(VisionError, TimeoutError):
        Connection(**json.load(sys.stdin)).chat("Hello", 1, LOADING_S, 10.0)
