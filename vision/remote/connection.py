"""Sends chat requests to a vision model, and waits while it loads.

llama.cpp answers 503 until its model is loaded, so it is asked again. Ollama says nothing meanwhile, and
abandons the load when its client hangs up, so a model that loads for longer than we wait would never load.
One request that timed out is therefore left open. If the program ends first, a small process asks again in
its place, with no picture, and ends when the model answers.
"""

import atexit
import contextlib
import json
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from vision.remote.errors import Fault, ModelError
from vision.remote.exchange import LOADING_S, POLL_S, Cancelled, Exchange, never

_RETRY_S = 1.0
_UNAVAILABLE = 503
_UNKNOWN_FIELD = (400, 422)
_REMEDIES = {401: "Check its API key.", 403: "Check its API key.", 404: "Check its address and model name."}
_TAKES_NO_PICTURES = re.compile(rb"image input|(not support|missing data required for) (image|vision)")
_NO_THINKING = {"reasoning_effort": "none", "chat_template_kwargs": {"enable_thinking": False}}
"""Ollama reads the first, and llama.cpp the second."""


class Delay(StrEnum):
    """Why no reply has begun."""

    LOADING = "loading"
    SLOW = "slow"


@dataclass(frozen=True)
class Patience:
    """How long to wait for a reply to begin."""

    silent_s: float
    loading_s: float
    """For a server that says that it is loading."""
    slow_after_s: float = LOADING_S
    on_delay: Callable[[Delay], None] = lambda _: None
    """Called again and again while the delay lasts."""
    cancelled: Cancelled = never


@dataclass(frozen=True)
class Connection:
    endpoint: str = field(repr=False)
    model: str
    api_key: str | None = field(repr=False)

    @contextlib.contextmanager
    def chat(self, request: dict[str, Any], patience: Patience) -> Iterator[Exchange]:
        """The exchange whose body is the reply. Raises TimeoutError if the server stays silent."""
        started, switches = time.monotonic(), _NO_THINKING
        while True:
            body = {"model": self.model, **request, **switches}
            with Exchange(self.endpoint, body, self.api_key, patience.cancelled) as exchange:
                status = self._status(exchange, patience)
                if status == 200:
                    yield exchange
                    return
                complaint = exchange.body(time.monotonic() + patience.silent_s).lower()
            if status == _UNAVAILABLE and b"loading" in complaint:
                _wait_for_load(patience, started)
            elif status in _UNKNOWN_FIELD and switches:  # older and stricter servers do not know them
                switches = {}
            else:
                raise _refusal(status, complaint)

    def _status(self, exchange: Exchange, patience: Patience) -> int:
        sent = time.monotonic()
        if not (self in _keeping_load and _keeping_load[self].unanswered):  # one request is enough for that
            _keeping_load[self] = exchange
        while True:
            with contextlib.suppress(TimeoutError):
                return exchange.status(time.monotonic())
            if (waited_s := time.monotonic() - sent) > patience.silent_s:
                if _keeping_load[self] is exchange:
                    exchange.leave_open()
                raise TimeoutError
            if waited_s > patience.slow_after_s:
                patience.on_delay(Delay.SLOW)


def _wait_for_load(patience: Patience, started: float) -> None:
    if time.monotonic() + _RETRY_S > started + patience.loading_s:
        raise ModelError(Fault.TOO_SLOW, "The vision model is still loading. Ask again in a minute.")
    patience.on_delay(Delay.LOADING)
    until = time.monotonic() + _RETRY_S
    while time.monotonic() < until and not patience.cancelled():
        time.sleep(POLL_S)


def _refusal(status: int, complaint: bytes) -> ModelError:
    if _TAKES_NO_PICTURES.search(complaint):
        remedy = "Choose another with `encircle models vision`, or give llama.cpp its --mmproj file."
        return ModelError(Fault.NO_PICTURES, f"The chosen model takes no pictures. {remedy}")
    remedy = _REMEDIES.get(status, "Check its address, and that it takes pictures.")
    return ModelError(Fault.REFUSED, f"The vision model answered with status {status}. {remedy}")


_keeping_load: dict[Connection, Exchange] = {}


@atexit.register
def _hand_over() -> None:
    for connection, exchange in list(_keeping_load.items()):
        if not exchange.unanswered:
            continue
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
    atexit.unregister(_hand_over)
    hello = {"messages": [{"role": "user", "content": "Hello"}], "max_tokens": 1, "stream": False}
    waiting = Connection(**json.load(sys.stdin)).chat(hello, Patience(LOADING_S, LOADING_S))
    with contextlib.suppress(ModelError, TimeoutError), waiting:
        pass
