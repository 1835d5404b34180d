"""Finds Ollama, llama.cpp and LM Studio, and lists the models of theirs that take pictures."""

import contextlib
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from vision.remote.errors import ModelError
from vision.remote.exchange import Exchange, json_object, parsed_address

OLLAMA, LLAMA_CPP, LM_STUDIO = "Ollama", "llama.cpp", "LM Studio"
LOCAL_ADDRESSES = ("http://127.0.0.1:11434", "http://127.0.0.1:8080", "http://127.0.0.1:1234")
"""Where those three listen unless they are told otherwise."""
_TIMEOUT_S = 5.0
_MAX_LIST_BYTES = 2**24


@dataclass(frozen=True)
class Server:
    program: str
    root: str
    """Its address, without `/v1`."""
    models: tuple[str, ...] = ()
    """Those that take pictures and run on that machine."""
    loading: bool = False
    """llama.cpp cannot say what its model takes until it has loaded it."""

    @property
    def url(self) -> str:
        return f"{self.root}/v1"


def find_servers(addresses: Sequence[str], api_key: str | None = None) -> list[Server]:
    """The servers that answer at these addresses. Each is known by its replies, whatever its port."""
    roots = list(dict.fromkeys(map(_root, addresses)))
    with ThreadPoolExecutor(max(1, len(roots))) as pool:
        return [server for server in pool.map(lambda root: _identify(root, api_key), roots) if server]


def _root(url: str) -> str:
    address = parsed_address(url if "://" in url else f"http://{url.strip()}")
    path = address.path.rstrip("/").removesuffix("/chat/completions").removesuffix("/v1")
    return address._replace(path=path, query="", fragment="").geturl()


def _identify(root: str, api_key: str | None) -> Server | None:
    def ask(path: str, body: object = None) -> dict[str, Any]:
        deadline = time.monotonic() + _TIMEOUT_S
        with Exchange(root + path, body, api_key, max_bytes=_MAX_LIST_BYTES) as exchange:
            exchange.status(deadline)  # it proves nothing: LM Studio answers 200 to any path
            return json_object(exchange.body(deadline))

    # Any program may listen on these ports, so a reply of another shape only means that it is none of ours.
    with contextlib.suppress(ModelError, TimeoutError, LookupError, TypeError, AttributeError):
        health = ask("/health")
        if isinstance(error := health.get("error"), dict) and error.get("type") == "unavailable_error":
            return Server(LLAMA_CPP, root, loading=True)
        if health.get("status") == "ok":  # before Ollama, some of whose paths it serves too
            listed = ask("/v1/models")["data"]
            if all(model["owned_by"] == "llamacpp" for model in listed):
                sees = ask("/props").get("modalities", {}).get("vision")
                names = (model["id"] for model in listed if sees or "image" in _inputs(model))
                return Server(LLAMA_CPP, root, _texts(names))
        if "version" in ask("/api/version"):
            # A cloud model is listed like any other, but its pictures would leave the machine.
            local = [each["name"] for each in ask("/api/tags")["models"] or () if not each.get("remote_host")]
            names = (n for n in local if "vision" in ask("/api/show", {"model": n}).get("capabilities", ()))
            return Server(OLLAMA, root, _texts(names))
        if "models" in (newer := ask("/api/v1/models")):
            names = (each["key"] for each in newer["models"] if each.get("capabilities", {}).get("vision"))
            return Server(LM_STUDIO, root, _texts(names))
        names = (each["id"] for each in ask("/api/v0/models")["data"] if each["type"] == "vlm")
        return Server(LM_STUDIO, root, _texts(names))
    return None


def _inputs(model: dict[str, Any]) -> Sequence[str]:
    """What a model takes, as llama.cpp lists it when it serves several."""
    return list(model.get("architecture", {}).get("input_modalities", ()))


def _texts(names: Any) -> tuple[str, ...]:
    return tuple(name for name in names if isinstance(name, str) and name.isprintable())
