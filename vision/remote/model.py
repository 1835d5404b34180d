"""Asks a vision model of the user's choice, through the chat API of Ollama, llama.cpp and LM Studio."""

import base64
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from vision.frame import Image
from vision.remote.connection import Connection, Delay, Patience
from vision.remote.errors import Fault, ModelError
from vision.remote.exchange import LOADING_S, Cancelled, never, parsed_address
from vision.remote.pictures import cut_out
from vision.remote.replies import MAX_TOKENS, streamed_reply, whole_reply

_WHAT_IS_THIS = "What is this? Answer in one short sentence of plain text, in the language with the code {}."
# A question has no offline answer to fall back on, and a model on a CPU needs long for a picture.
_QUESTION_TIME_LIMITS = 6

Message = dict[str, Any]


def with_picture(text: str, jpeg: bytes) -> Message:
    url = f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"
    content = [{"type": "text", "text": text}, {"type": "image_url", "image_url": {"url": url}}]
    return {"role": "user", "content": content}


@dataclass(frozen=True)
class RemoteModel:
    """A server, with or without `/v1` at the end of its address, and the name of a model on it."""

    url: str = field(repr=False)
    model: str
    api_key: str | None = field(default=None, repr=False)
    timeout_s: float = 10.0

    def describe(self, image: Image, language: str = "en") -> str:
        """Send what is opaque in `image` and return the reply, or raise VisionError within `timeout_s`."""
        message = with_picture(_WHAT_IS_THIS.format(language), cut_out(image))
        request = {"messages": [message], "max_tokens": MAX_TOKENS, "stream": False}
        deadline = time.monotonic() + self.timeout_s
        try:
            with self._connection().chat(request, Patience(self.timeout_s, self.timeout_s)) as exchange:
                return " ".join(whole_reply(exchange.body(deadline)))
        except TimeoutError:
            raise _too_slow(self.timeout_s) from None

    def stream(
        self,
        messages: Sequence[Message],
        cancelled: Cancelled = never,
        on_delay: Callable[[Delay], None] = lambda _: None,
    ) -> Iterator[str]:
        """The reply's sentences as they come. Raises ModelError, or CancelledError once `cancelled`.

        `on_delay` is called at most once: if the server says that it is loading, or after `timeout_s`.
        """
        reported = False

        def report(delay: Delay) -> None:
            nonlocal reported
            if not reported:
                reported = True
                on_delay(delay)

        def report_silence(silence_s: float) -> None:
            if silence_s > self.timeout_s:
                report(Delay.SLOW)

        request = {"messages": messages, "max_tokens": MAX_TOKENS, "stream": True}
        silent_s = self.timeout_s * _QUESTION_TIME_LIMITS
        patience = Patience(silent_s, LOADING_S, self.timeout_s, report, cancelled)
        try:
            with self._connection().chat(request, patience) as exchange:
                yield from streamed_reply(exchange, silent_s, report_silence)
        except TimeoutError:
            raise _too_slow(silent_s) from None

    def _connection(self) -> Connection:
        address = parsed_address(self.url)
        base = address.path.rstrip("/").removesuffix("/chat/completions") or "/v1"
        endpoint = address._replace(path=f"{base}/chat/completions").geturl()
        return Connection(endpoint, self.model, self.api_key)


def _too_slow(waited_s: float) -> ModelError:
    return ModelError(
        Fault.TOO_SLOW,
        f"The vision model did not answer in {waited_s:g} s. It may still be loading, so ask again in a "
        "minute. If this goes on, allow it more time, or use a smaller model.",
    )
