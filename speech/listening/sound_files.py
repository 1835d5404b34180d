"""Commands in a sound file, as fast as they can be recognised."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from speech.events import Heard
from speech.listening.endpointing import PRIMING_SAMPLES, Endpointer, Utterance
from speech.listening.engine import Engine
from speech.listening.switch import ListeningSwitch
from speech.samples import Samples, read_blocks


def primed(blocks: Iterator[Samples]) -> tuple[Endpointer, Iterator[Samples]]:
    """An endpointer that knows the noise at the start of a recording, and all the recording's blocks."""
    opening: list[Samples] = []
    for block in blocks:
        opening.append(block)
        if sum(map(len, opening)) >= PRIMING_SAMPLES:
            break
    return Endpointer(np.concatenate(opening)[:PRIMING_SAMPLES]), itertools.chain(opening, blocks)


def utterances_in(blocks: Iterator[Samples]) -> Iterator[Utterance]:
    """Every short utterance of a recording."""
    endpointer, blocks = primed(blocks)
    for block in blocks:
        yield from endpointer.feed(block)
    yield from endpointer.finish()


def commands_in_file(path: Path, engine: Engine) -> Iterator[Heard]:
    """The commands that the application would obey, so none between "go to sleep" and "wake up"."""
    switch = ListeningSwitch()
    for utterance in utterances_in(read_blocks(path)):
        for event in switch.judge(
            engine.recognise(utterance.samples), utterance.started_s, utterance.ended_s
        ):
            if isinstance(event, Heard) and event.command:
                yield event
