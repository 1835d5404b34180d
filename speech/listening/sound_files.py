"""Commands and dictation in a sound file, as fast as they can be recognised."""

import itertools
import math
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from speech.events import Dictated, Heard
from speech.listening.endpointing import PRIMING_SAMPLES, Endpointer, Utterance
from speech.listening.engine import Engine
from speech.listening.interpreter import Interpreter, Question, QuestionKind
from speech.listening.sentence_ends import SENTENCE
from speech.listening.standing_out import FRAMES_PER_S
from speech.listening.switch import ListeningSwitch
from speech.samples import RATE_HZ, Samples, read_blocks

_STEP_SAMPLES = RATE_HZ // 10  # so little is read ahead that a question can still change the next cut


def primed(blocks: Iterator[Samples]) -> tuple[Endpointer, Iterator[Samples]]:
    """An endpointer that knows the noise at the start of a recording, and all the recording's blocks."""
    opening: list[Samples] = []
    for block in blocks:
        opening.append(block)
        if sum(map(len, opening)) >= PRIMING_SAMPLES:
            break
    return Endpointer(np.concatenate(opening)[:PRIMING_SAMPLES]), itertools.chain(opening, blocks)


class FileListener:
    """Hears a file, or samples, step by step. Raises SpeechError where the file cannot be read."""

    def __init__(self, sound: Path | Samples, engine: Engine, needs_name: bool = False) -> None:
        self._endpointer, blocks = primed(read_blocks(sound) if isinstance(sound, Path) else iter([sound]))
        self._steps = (
            block[at:][:_STEP_SAMPLES] for block in blocks for at in range(0, len(block), _STEP_SAMPLES)
        )
        self._interpreter = Interpreter(engine, ListeningSwitch(), needs_name)
        self._question = Question()
        self._found: deque[Utterance] = deque()
        self._read_s = 0.0

    def expect(self, kind: QuestionKind | None, favoured: Iterable[str] = ()) -> None:
        """Open a question for the next utterances, or with None close it. See `Voice.expect`."""
        self._question = Question.of(kind, favoured)
        self._endpointer.set_limits(self._question.limits)

    @property
    def hearing_speech(self) -> bool:
        """Whether something is being said where `until` stopped."""
        return bool(self._found) or self._endpointer.mid_word

    def until(self, t: float) -> Iterator[Heard | Dictated]:
        """The commands and dictation that end by `t` seconds, and that were not given before."""
        while self._read_on(t) and self._found[0].ended_s <= t:
            for event in self._interpreter.events(self._found.popleft(), self._question, shown=False):
                if isinstance(event, Dictated) or (
                    isinstance(event, Heard) and (event.command or event.addressed)
                ):
                    yield event

    def _read_on(self, t: float) -> bool:
        """Read until an utterance is found, or none can have ended by `t`."""
        while (
            not self._found
            and self._read_s < t + (max(self._question.limits.pause, SENTENCE.pause) + 5) / FRAMES_PER_S
        ):
            if (step := next(self._steps, None)) is None:
                self._found += self._endpointer.finish()
                self._read_s = math.inf
            else:
                self._found += self._endpointer.feed(step)
                self._read_s += len(step) / RATE_HZ
        return bool(self._found)


def commands_in_file(sound: Path | Samples, engine: Engine) -> Iterator[Heard]:
    """The commands that the application would obey, so none between "go to sleep" and "wake up"."""
    events = FileListener(sound, engine).until(math.inf)
    return (event for event in events if isinstance(event, Heard) and event.command)
