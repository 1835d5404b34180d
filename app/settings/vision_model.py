"""Choosing a vision model, for the command line and the settings dialog. Nothing here runs unless asked."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from app.errors import AppError
from app.settings.tables import Settings, TellingTable
from vision.remote import servers
from vision.remote.errors import ModelError
from vision.remote.exchange import Cancelled, never
from vision.remote.fetching import fetch_model
from vision.remote.servers import LLAMA_CPP, OLLAMA, Server, find_servers

NO_SERVER = "No Ollama, llama.cpp or LM Studio answers. Start one, or install Ollama from ollama.com."


@dataclass(frozen=True)
class Choice:
    server: Server
    model: str

    def is_in(self, telling: TellingTable) -> bool:
        return (telling.remote_url, telling.remote_model) == (self.server.url, self.model)

    def applied_to(self, settings: Settings) -> Settings:
        return settings.changed({"telling.remote_url": self.server.url, "telling.remote_model": self.model})


def search(telling: TellingTable, address: str = "") -> list[Server]:
    """The servers at `address`, or else at the one in the settings and at the usual ports of this machine.

    The key goes only to an address that the user gave, as any program may listen on a usual port.
    """
    key = os.environ.get(telling.remote_key_variable)
    if address:
        return find_servers([address], key)
    found: list[Server] = []
    with suppress(ModelError):  # the address in the settings is empty, or no address
        found = find_servers([telling.remote_url], key)
    known = [server.root.replace("//localhost:", "//127.0.0.1:") for server in found]
    return found + find_servers([each for each in servers.LOCAL_ADDRESSES if each not in known])


def choices_of(found: Sequence[Server]) -> list[Choice]:
    return [Choice(server, model) for server in found for model in server.models]


def named(name: str, choices: Sequence[Choice]) -> Choice | None:
    """Ollama adds ":latest" to a name with no tag, and ignores its case."""
    wanted = (name.lower(), f"{name.lower()}:latest")
    return next((choice for choice in choices if choice.model.lower() in wanted), None)


def ollama_among(found: Sequence[Server]) -> Server | None:
    return next((server for server in found if server.program == OLLAMA), None)


def why_no_model(server: Server) -> str:
    if server.loading:
        return f"{server.program} is still loading its model. Look again in a minute."
    remedy = {OLLAMA: "It can fetch one.", LLAMA_CPP: "Start it with a model and its --mmproj file."}
    return f"{server.program} has no model that takes pictures. " + remedy.get(
        server.program, "Download one in it."
    )


def fetch(
    ollama: Server, name: str, on_progress: Callable[[float], None], cancelled: Cancelled = never
) -> Choice:
    """Have Ollama download a model, and make sure that it is one that we can use."""
    fetch_model(ollama, name, on_progress, cancelled)
    if choice := named(name, choices_of(find_servers([ollama.root]))):
        return choice
    raise AppError(
        f"Ollama has fetched {name}, but it takes no pictures or runs in the cloud. Choose another."
    )
