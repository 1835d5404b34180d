"""Asks a vision model of the user's choice, through the chat API that Ollama and llama.cpp serve."""

import base64
import json
import re
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from vision.errors import VisionError
from vision.frame import Image
from vision.remote.connection import Connection
from vision.remote.pictures import cut_out

_MAX_TOKENS = 400  # one sentence needs far fewer, but some models think aloud even when asked not to
_QUESTION = "What is this? Answer in one short sentence of plain text, in the language with the code {}."


@dataclass(frozen=True)
class RemoteModel:
    """A server, with or without `/v1` at the end of its address, and the name of a model on it."""

    url: str = field(repr=False)
    model: str
    api_key: str | None = field(default=None, repr=False)
    timeout_s: float = 10.0

    def describe(self, image: Image, language: str = "en") -> str:
        """Send what is opaque in `image` and return the reply, or raise VisionError within `timeout_s`."""
        connection = Connection(self._endpoint(), self.model, self.api_key)
        jpeg = base64.b64encode(cut_out(image)).decode()
        content = [
            {"type": "text", "text": _QUESTION.format(language)},
            {"type": "image_url", "image_url": {"url": f"data:image/jpeg;base64,{jpeg}"}},
        ]
        try:
            return _content(connection.ask(content, _MAX_TOKENS, self.timeout_s))
        except TimeoutError:
            raise VisionError(
                f"The vision model did not answer in {self.timeout_s:g} s. It may still be loading, so ask "
                "again in a minute. If this goes on, allow it more time, or use a smaller model."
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


def _content(body: bytes) -> str:
    try:
        choice = json.loads(body)["choices"][0]
        cut_short = choice.get("finish_reason") == "length"
        text = choice["message"].get("content") or ""
        text = " ".join(re.sub(r"<think>.*?(</think>|$)|[*`#]", "", text, flags=re.DOTALL).split())
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        text, cut_short = "", False
    if cut_short:  # half a sentence can say the opposite of the whole
        text = "".join(re.findall(r"^.*(?:[.!?](?= )|[。！？])", text))
    if text:
        return text
    if cut_short:
        raise VisionError(
            f"The vision model used up its {_MAX_TOKENS} tokens before it answered, most likely on thinking. "
            "Choose an instruct model, such as qwen3-vl:8b-instruct."
        )
    raise VisionError("The vision model's reply holds no answer. Check its address and model name.")
