"""Asks a vision model of the user's choice, through the chat API that Ollama and llama.cpp serve."""

import base64
import json
import re
import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from vision.errors import VisionError
from vision.frame import Image
from vision.images import encode_image
from vision.recognition.pictures import inside_loop

MAX_REPLY_BYTES = 2**20
_SENT_SIDE_PX = 768
_MAX_TOKENS = 400  # one sentence needs far fewer, but some models think aloud first
_QUESTION = "What is this? Answer in one short sentence of plain text, in the language with the code {}."
_REMEDIES = {401: "Check its API key.", 403: "Check its API key.", 404: "Check its address and model name."}


@dataclass(frozen=True)
class RemoteModel:
    """A server, with or without `/v1` at the end of its address, and the name of a model on it."""

    url: str = field(repr=False)
    model: str
    api_key: str | None = field(default=None, repr=False)
    timeout_s: float = 10.0

    def describe(self, image: Image, language: str = "en") -> str:
        """Send what is opaque in `image` and return the reply, or raise VisionError within `timeout_s`."""
        endpoint, request = self._endpoint(), self._request(image, language)
        reply: Future[bytes] = Future()

        def ask() -> None:
            try:
                reply.set_result(self._post(endpoint, request))
            except Exception as error:  # raised again below, on the caller's thread
                reply.set_exception(error)

        # A socket's time limit restarts with every byte and leaves out name look-up. This one does not.
        threading.Thread(target=ask, name="vision model", daemon=True).start()
        try:
            return _content(reply.result(self.timeout_s))
        except TimeoutError:
            raise VisionError(
                f"The vision model did not answer in {self.timeout_s:g} s. Allow it more time, or use a "
                "smaller model."
            ) from None

    def _endpoint(self) -> str:
        try:
            address = urlsplit(self.url.strip())
        except ValueError:
            address = urlsplit("")
        if address.scheme not in ("http", "https") or not address.hostname:
            raise VisionError("The vision model's address is not valid. Start it with http:// or https://.")
        base = address.path.rstrip("/").removesuffix("/chat/completions") or "/v1"
        return address._replace(path=f"{base}/chat/completions").geturl()

    def _request(self, image: Image, language: str) -> dict[str, Any]:
        jpeg = base64.b64encode(encode_image(inside_loop(image, _SENT_SIDE_PX)[0], ".jpg")).decode()
        content = [
            {"type": "text", "text": _QUESTION.format(language)},
            {"type": "image_url", "image_url": {"url": f"data:image/jpeg;base64,{jpeg}"}},
        ]
        messages = [{"role": "user", "content": content}]
        return {"model": self.model, "messages": messages, "max_tokens": _MAX_TOKENS, "stream": False}

    def _post(self, endpoint: str, request: dict[str, Any]) -> bytes:
        import requests
        import urllib3

        deadline, body = time.monotonic() + self.timeout_s, b""
        headers = {"Authorization": f"Bearer {self.api_key.strip()}"} if self.api_key else {}
        # The library's own messages can quote the address or the key, so none is passed on.
        try:
            with requests.Session() as session:
                session.trust_env = False  # the picture goes to the chosen server: no proxy, no redirect
                with session.post(
                    endpoint,
                    json=request,
                    headers=headers,
                    timeout=self.timeout_s,
                    allow_redirects=False,
                    stream=True,
                ) as response:
                    if (status := response.status_code) != 200:
                        remedy = _REMEDIES.get(status, "Check its address, and that it takes pictures.")
                        raise VisionError(f"The vision model answered with status {status}. {remedy}")
                    while chunk := response.raw.read1(MAX_REPLY_BYTES, decode_content=True):
                        body += chunk
                        if len(body) > MAX_REPLY_BYTES:
                            raise VisionError("The vision model's reply is over 1 MB. Check its address.")
                        if time.monotonic() > deadline:
                            raise TimeoutError
        except (requests.Timeout, TimeoutError):
            raise TimeoutError from None
        except (OSError, ValueError, urllib3.exceptions.HTTPError):
            raise VisionError(
                "The vision model cannot be reached. Check that it runs, and check its address and key."
            ) from None
        return body


def _content(body: bytes) -> str:
    try:
        text = json.loads(body)["choices"][0]["message"]["content"]
        text = re.sub(r"<think>.*?(</think>|$)|[*`#]", "", text, flags=re.DOTALL)
    except (ValueError, LookupError, TypeError, RecursionError):
        text = ""
    if not text.strip():
        raise VisionError("The vision model's reply holds no answer. Check its address and model name.")
    return " ".join(text.split())
