"""One HTTP request, which can be given up at any moment.

It uses `http.client`, as `requests` cannot hang up before a reply begins. That also means no proxy and no
redirect: a picture goes to the chosen server alone. A thread does the waiting, because a socket's own time
limit restarts with every byte and leaves out name look-up.
"""

import base64
import contextlib
import json
import queue
import socket
import ssl
import threading
import time
from collections.abc import Callable
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any, Self
from urllib.parse import SplitResult, quote, unquote, urlsplit

from vision.remote.errors import CancelledError, Fault, ModelError

MAX_REPLY_BYTES = 2**20
LOADING_S = 600.0  # a load that has taken this long is not coming
POLL_S = 0.05  # how soon a wait notices that it is cancelled

Cancelled = Callable[[], bool]


def never() -> bool:
    return False


def parsed_address(url: str) -> SplitResult:
    with contextlib.suppress(ValueError):
        address = urlsplit(url.strip())
        if address.scheme in ("http", "https") and address.hostname:
            return address
    raise ModelError(
        Fault.UNREACHABLE, "The vision model's address is not valid. Start it with http:// or https://."
    )


def json_object(text: bytes) -> dict[str, Any]:
    """Empty for anything but a JSON object."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


class Exchange:
    """Sends `body` as JSON at once, or with None a GET. A wait raises TimeoutError at its deadline.

    Deadlines are times of `time.monotonic`. Leaving the `with` block hangs up.
    """

    def __init__(
        self,
        url: str,
        body: object = None,
        api_key: str | None = None,
        cancelled: Cancelled = never,
        max_bytes: int = MAX_REPLY_BYTES,
    ) -> None:
        self.unanswered = True
        """Whether the request is open, and its reply has not begun."""
        self._cancelled, self._max_bytes = cancelled, max_bytes
        self._arrivals: queue.SimpleQueue[int | bytes | ModelError] = queue.SimpleQueue()
        self._socket: socket.socket | None = None
        self._wanted, self._left_open = True, False
        if cancelled():
            raise CancelledError
        request = parsed_address(url), body, api_key
        threading.Thread(target=self._run, args=request, name="vision model", daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._wanted = False
        if self._left_open:
            return
        self.unanswered = False
        if self._socket:
            with contextlib.suppress(OSError):
                self._socket.shutdown(socket.SHUT_RDWR)

    def leave_open(self) -> None:
        """Do not hang up until the reply begins."""
        self._left_open = True

    def status(self, deadline: float) -> int:
        """Call this first."""
        return int(self._next(deadline))

    def line(self, deadline: float) -> bytes:
        """The next line of the body, or nothing at its end."""
        return bytes(self._next(deadline))

    def body(self, deadline: float) -> bytes:
        return b"".join(iter(lambda: self.line(deadline), b""))

    def _next(self, deadline: float) -> int | bytes:
        while not self._cancelled():
            try:
                arrival = self._arrivals.get(timeout=POLL_S)
            except queue.Empty:
                if time.monotonic() > deadline:
                    raise TimeoutError from None
                continue
            if isinstance(arrival, ModelError):
                raise arrival
            return arrival
        raise CancelledError

    def _run(self, address: SplitResult, body: object, api_key: str | None) -> None:
        try:
            with contextlib.closing(_connection_to(address)) as connection:
                connection.connect()
                self._socket = connection.sock
                if self._wanted or self._left_open:
                    path = address._replace(scheme="", netloc="", fragment="").geturl()
                    method, data = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
                    connection.request(method, quote(path, "/?&=%:@+,"), data, _headers(address, api_key))
                    self._receive(connection)
        except (OSError, ValueError, HTTPException):  # their messages can quote the address or the key
            message = "The vision model cannot be reached. Check that it runs, and check its address and key."
            self._arrivals.put(ModelError(Fault.UNREACHABLE, message))
        finally:
            self.unanswered = False

    def _receive(self, connection: HTTPConnection) -> None:
        with connection.getresponse() as response:
            self.unanswered = False
            self._arrivals.put(response.status)
            room_bytes = self._max_bytes
            with contextlib.suppress(OSError, HTTPException):  # a body that breaks off simply ends
                while self._wanted and (line := response.readline(room_bytes + 1)):
                    if (room_bytes := room_bytes - len(line)) < 0:
                        limit = f"{self._max_bytes // 2**20} MB"
                        message = f"The vision model's reply is over {limit}. Check its address."
                        self._arrivals.put(ModelError(Fault.NO_ANSWER, message))
                        return
                    self._arrivals.put(line)
            self._arrivals.put(b"")


def _connection_to(address: SplitResult) -> HTTPConnection:
    host = address.hostname or ""
    if address.scheme == "http":
        return HTTPConnection(host, address.port or 80, timeout=LOADING_S)
    from requests.certs import where  # Python on macOS comes with no certificates

    context = ssl.create_default_context(cafile=where())
    return HTTPSConnection(host, address.port or 443, timeout=LOADING_S, context=context)


def _headers(address: SplitResult, api_key: str | None) -> dict[str, str]:
    headers = {"Content-Type": "application/json", "User-Agent": "Encircle"}
    if address.username:
        login = f"{unquote(address.username)}:{unquote(address.password or '')}"
        headers["Authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
    elif api_key:
        headers["Authorization"] = f"Bearer {api_key.strip()}"
    return headers
