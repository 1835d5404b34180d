"""From a stream of sound to events: the same steps for a microphone and for a file."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from speech.commands import ANSWER_PHRASES
from speech.events import Dictated, Heard, VoiceEvent
from speech.listening.echo import EchoFilter, Examined
from speech.listening.endpointing import COMMAND, DESCRIPTION, NAME, Endpointer, Utterance
from speech.listening.engine import Engine, Recognition
from speech.listening.masking import masked
from speech.listening.naming import Favoured
from speech.listening.standing_out import Limits
from speech.listening.switch import ListeningSwitch
from speech.own_voice import OwnVoice
from speech.samples import Samples
from speech.speaking.chimes import without_chime
from speech.vocabulary import Vocabulary, plain_words

QuestionKind = Literal["yes_no", "name", "spelling", "description"]
_LIMITS = {
    None: COMMAND,
    "yes_no": COMMAND,
    "name": NAME,
    "spelling": DESCRIPTION,
    "description": DESCRIPTION,
}
_NEED_NO_NAME = ("stop", *ANSWER_PHRASES)
_NAME_A_THING = ("find", "forget", "rename")
_CALLED_S = 6.0  # what begins so soon after Encircle's name alone is said to it
_PLAIN_SPEECH = 0.93  # for an answer: a crowd's murmur stays under it, and the engine hears "yeah" in that
_LONE_WORD_S = 1.0
_LEFT_OF_A_CHIME = 0.1  # of the power: with less outside its pitches, nobody spoke over it
_STOP_AGAIN_S = 0.5  # "stop ... stop" is one stop
# An utterance is ours when our own sound explains this share of it, or is this like it. A user who is as
# loud as the echo gives a share of 0.5. The bars are lower for what we have just said, or WebRTC removed.
_OURS = (0.75, 0.7)
_OURS_IF_SUSPECT = (0.4, 0.55)
# Of the power of the wearer's last command. Anything fainter is the television, or what is left of an echo.
_AS_LOUD_AS_WEARER = 10 ** (-13 / 10)
_WEARER_KNOWN_S = 120.0


@dataclass(frozen=True)
class Question:
    kind: QuestionKind | None = None
    favoured: tuple[str, ...] = ()

    @classmethod
    def of(cls, kind: QuestionKind | None, favoured: Iterable[str] = ()) -> "Question":
        if kind not in _LIMITS:
            raise ValueError(f"unknown kind of question {kind!r}")
        return cls(kind, tuple(favoured))

    @property
    def limits(self) -> Limits:
        return _LIMITS[self.kind]


@dataclass(frozen=True)
class Room:
    """What the microphone may hear of us."""

    own_voice: OwnVoice
    echo: EchoFilter

    def utterances(self, endpointer: Endpointer, block: Samples, origin: float) -> list[Utterance]:
        cleaned = self.echo.clean(block, origin)
        endpointer.set_own_voice(self.echo.ringing)
        return endpointer.feed(cleaned)


class Interpreter:
    def __init__(self, engine: Engine, switch: ListeningSwitch, needs_name: bool = False) -> None:
        self._engine, self._switch, self._needs_name = engine, switch, needs_name
        self._vocabulary: Vocabulary = engine.vocabulary
        self._settled_until = self._stopped_at = self._called_at = -math.inf
        self._wearer = (0.0, -math.inf)  # the last command's peak power, and when it ended
        self._favoured = functools.lru_cache(maxsize=1)(lambda names: Favoured(names, engine.vocabulary))

    def events(
        self,
        utterance: Utterance,
        question: Question,
        origin: float = 0.0,
        room: Room | None = None,
        shown: bool = True,
    ) -> list[VoiceEvent]:
        """What an utterance means. `origin` is when the stream began; `shown` asks for other words too."""
        started_at, ended_at = origin + utterance.started_s, origin + utterance.ended_s
        # The same words can be found in several ways, and count once.
        if started_at < self._settled_until or self._switch.ignores(started_at):
            return []
        power, known_at = self._wearer
        faint = started_at < known_at + _WEARER_KNOWN_S and utterance.peak_power < power * _AS_LOUD_AS_WEARER
        echo = None
        if room:
            utterance, echo = _without_us(utterance, origin, room)
            if _is_ours(echo, _OURS_IF_SUSPECT if echo and echo.cancelled else _OURS):
                return []
        doubtful = _is_ours(echo, _OURS_IF_SUSPECT) or (echo is not None and (faint or echo.cancelled))
        plain = utterance.speech_chance >= _PLAIN_SPEECH
        called = not faint and 0 < started_at - self._called_at < _CALLED_S
        keyed = self._switch.talk_key_held(started_at)
        addressed = (called or keyed) and (plain or not utterance.whole)
        asked = question.kind is not None and plain
        if utterance.whole:
            if (doubtful or faint) and not keyed:
                return []
            recognition = self._engine.hear_sentence(
                utterance.samples, utterance.other_cuts, asked, addressed
            )
        elif question.limits is COMMAND or not self._switch.on:
            shown = shown and not (echo or utterance.over_background or addressed)
            recognition = self._engine.recognise(utterance.samples, utterance.other_cuts, asked, shown)
            if utterance.over_background and not self._vocabulary.command_for(recognition.text, asked):
                return []  # a loud scrap of other talk fits some template; a request will come again, whole
        elif doubtful or not plain or (faint and utterance.over_background):
            return []
        else:
            hearings, recognition = self._dictation(utterance, question)
            if not recognition.command:
                self._settled_until = ended_at
                return [Dictated(hearings, started_at, ended_at)]
        if not recognition.command and self._vocabulary.understanding.after_name(recognition.text) == "":
            return self._called(recognition.text, utterance, origin) if utterance.whole else []
        heard = self._heard(recognition, question, started_at, ended_at, addressed)
        if heard.command and room:
            phrases = (*self._vocabulary.phrases[heard.command], plain_words(heard.text))
            if any(
                doubtful or words in phrases
                for words in room.own_voice.sayings(phrases, started_at, ended_at)
            ):
                return []
        return self._obeyed(heard, utterance.peak_power)

    def _called(self, name: str, utterance: Utterance, origin: float) -> list[VoiceEvent]:
        """The name alone: what the same voice says next is said to Encircle."""
        if not self._switch.on:
            return []
        self._settled_until = self._called_at = ended_at = origin + utterance.ended_s
        self._wearer = (utterance.peak_power, ended_at)
        return [Heard(None, name, origin + utterance.started_s, ended_at)]

    def _obeyed(self, heard: Heard, peak_power: float) -> list[VoiceEvent]:
        if heard.command or heard.addressed:
            self._settled_until, self._called_at = heard.ended_at, -math.inf
            self._wearer = (peak_power, heard.ended_at)
        if heard.command == "stop":
            again, self._stopped_at = heard.started_at < self._stopped_at + _STOP_AGAIN_S, heard.ended_at
            if again:
                return []
        return self._switch.judge(heard)

    def _heard(
        self,
        recognition: Recognition,
        question: Question,
        started_at: float,
        ended_at: float,
        addressed: bool,
    ) -> Heard:
        command, text = recognition.command, recognition.text
        addressed = recognition.addressed or (addressed and command is not None)
        if self._needs_name and not addressed and command not in _NEED_NO_NAME:
            return Heard(None, text, started_at, ended_at)
        abouts = recognition.abouts
        about = max(abouts, key=abouts.__getitem__, default="")
        if about and command in _NAME_A_THING:
            about = next(iter(self._favoured(question.favoured).ranked(abouts)), about)
        return Heard(command, text, started_at, ended_at, about, recognition.whether, addressed)

    def _dictation(self, utterance: Utterance, question: Question) -> tuple[tuple[str, ...], Recognition]:
        """The hearings, and the command if the best of them is one that ends or interrupts the question."""
        endings = _NEED_NO_NAME if question.kind == "description" else (*_NEED_NO_NAME, "spell")
        if question.kind == "description":
            if utterance.ended_s - utterance.started_s < _LONE_WORD_S:
                lone = self._engine.recognise(utterance.samples, asked=True, shown=False)
                if lone.command in endings:
                    return (), lone
            hearings = self._engine.hear_description(utterance.samples)
        else:
            hearings = self._engine.hear_name(utterance.samples, self._favoured(question.favoured))
        hearings = tuple(self._vocabulary.understanding.after_name(each) or each for each in hearings)
        requests = [self._vocabulary.understand(hearing, addressed=False, asked=True) for hearing in hearings]
        commands = [request and request.command for request in requests]
        if commands and commands[0] in endings:
            return (), Recognition(hearings[0], commands[0], addressed=commands[0] == "spell")
        kept = (
            hearing for hearing, command in zip(hearings, commands, strict=True) if command not in endings
        )
        return tuple(kept), Recognition("")


def _is_ours(echo: Examined | None, bars: tuple[float, float]) -> bool:
    return echo is not None and (echo.own_share > bars[0] or echo.likeness > bars[1])


def _without_us(utterance: Utterance, origin: float, room: Room) -> tuple[Utterance, Examined | None]:
    """The utterance with our chimes and echo taken out, and what was found of that echo."""
    examined = room.echo.examine(utterance)
    cuts = [utterance.samples, *utterance.other_cuts]
    if examined:
        cuts = [examined.rest, masked(examined.rest), utterance.samples]
    for chime in room.own_voice.chimes_during(origin + utterance.started_s, origin + utterance.ended_s):
        power, cuts = cuts[0] @ cuts[0], [without_chime(cut, chime) for cut in cuts]
        if cuts[0] @ cuts[0] < power * _LEFT_OF_A_CHIME:
            examined = Examined(1.0, 1.0, cuts[0])
    return replace(utterance, samples=cuts[0], other_cuts=tuple(cuts[1:])), examined
