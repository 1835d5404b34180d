"""Reads the reply of the chat API, streamed or whole, as sentences."""

import time
from collections.abc import Callable, Iterator
from typing import Any

from vision.remote.errors import Fault, ModelError
from vision.remote.exchange import Exchange, json_object
from vision.remote.sentences import SentenceSplitter

MAX_TOKENS = 400  # a few sentences need far fewer, but some models think aloud even when asked not to
_PAUSE_S = 0.6  # longer than the gap between two tokens, so a full stop before it is no part of a word
_COMPLETE, _OUT_OF_TOKENS, _FAILED = "stop", "length", "error"


def whole_reply(body: bytes) -> list[str]:
    """The sentences of a reply that was not streamed. One that is cut short keeps its whole sentences."""
    splitter = SentenceSplitter()
    text, ending = _piece(json_object(body), "message")
    sentences = splitter.add(text) + (splitter.pause() if ending == _OUT_OF_TOKENS else splitter.finish())
    if not sentences:
        raise _no_answer(ending)
    return sentences


def streamed_reply(exchange: Exchange, silent_s: float, on_silence: Callable[[float], None]) -> Iterator[str]:
    """Each sentence once it is whole. After the last, raises ModelError if the reply was cut short.

    `on_silence` is told again and again how many seconds have passed without a first sentence.
    """
    splitter, ending, answered, other_lines = SentenceSplitter(), "", False, []
    started = last_piece_at = time.monotonic()
    while not ending:
        try:
            line = exchange.line(time.monotonic() + _PAUSE_S)
        except TimeoutError:
            sentences = splitter.pause()
        else:
            if line.startswith((b"data:", b"error:")):
                text, ending = _event(line)
                sentences, last_piece_at = splitter.add(text), time.monotonic()
            elif line:
                sentences = []
                other_lines.append(line)
            elif "choices" in json_object(body := b"".join(other_lines)):  # this server does not stream
                text, ending = _piece(json_object(body), "message")
                sentences, ending = splitter.add(text), ending or _COMPLETE
            else:
                sentences, ending = [], _FAILED
        if not ending and time.monotonic() - last_piece_at > silent_s:
            if not (answered or sentences):
                raise TimeoutError
            ending = _FAILED
        if ending:
            sentences += splitter.finish() if ending == _COMPLETE else splitter.pause()
        answered = answered or bool(sentences)
        if not (answered or ending):
            on_silence(time.monotonic() - started)
        yield from sentences
    if not answered:
        raise _no_answer(ending)
    if ending != _COMPLETE:
        raise ModelError(Fault.CUT_SHORT, "The vision model's reply was cut short. Ask again for the rest.")


def _event(line: bytes) -> tuple[str, str]:
    """llama.cpp reports a failure in an event of its own. Ollama just stops, with no "[DONE]"."""
    name, _, data = line.partition(b":")
    if data.strip() == b"[DONE]":
        return "", _COMPLETE
    event = json_object(data)
    return ("", _FAILED) if name == b"error" or event.get("error") else _piece(event, "delta")


def _piece(reply: dict[str, Any], part: str) -> tuple[str, str]:
    """The text, and why the reply ends if it does. Thinking that has a field of its own is left there."""
    try:
        choice = reply["choices"][0]
        text = (choice.get(part) or {}).get("content")
        return text if isinstance(text, str) else "", str(choice.get("finish_reason") or "")
    except (LookupError, TypeError, AttributeError):
        return "", ""


def _no_answer(ending: str) -> ModelError:
    if ending == _OUT_OF_TOKENS:
        return ModelError(
            Fault.NO_ANSWER,
            f"The vision model used up its {MAX_TOKENS} tokens before it answered, most likely on thinking. "
            "Choose an instruct model, such as qwen3-vl:8b-instruct.",
        )
    message = "The vision model's reply holds no answer. Check its address and model name."
    return ModelError(Fault.NO_ANSWER, message)
