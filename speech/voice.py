"""The application's ears and mouth behind one object."""

import math
import threading
import time
from collections.abc import Callable, Iterable

from speech.commands import ANSWER_PHRASES
from speech.events import Notice, VoiceEvent
from speech.listening.interpreter import Question, QuestionKind
from speech.listening.listener import Listener
from speech.settings import MAX_VOLUME, RATE_LIMITS_WPM, VoiceSettings
from speech.speaking.chimes import CHIMES
from speech.speaking.guiding_tone import Guidance
from speech.speaking.replies import Sounding
from speech.speaking.speaker import Speaker
from speech.vocabulary import Vocabulary

_CLOSE_TIMEOUT_S = 0.8


class Voice:
    """Listens for commands and speaks replies. No method blocks, and no fault raises.

    `on_event` is called from any thread, and must return quickly. Faults arrive there as notices.
    """

    def __init__(
        self, settings: VoiceSettings, vocabulary: Vocabulary, on_event: Callable[[VoiceEvent], None]
    ) -> None:
        self._settings, self._vocabulary, self._on_event = settings, vocabulary, on_event
        self._listener = Listener(settings, vocabulary, self._emit)
        self._speaker = Speaker(settings, vocabulary, self._listener, self._emit)
        self._threads: dict[str, threading.Thread] = {}
        self._lock = threading.Lock()
        self._last_notice: Notice | None = None

    def start(self) -> None:
        """Begin to load the engine and open the devices, in the background."""
        if self._settings.listen or self._settings.push_to_talk:
            self._run_once("listening", self._listener.run)
        if not self._settings.mute:
            self._run_once("synthesis", self._speaker.run_synthesis)
            self._run_once("playback", self._speaker.run_playback)

    def close(self) -> None:
        """Stop everything within a second. No event follows."""
        with self._lock:
            self._listener.closing.set()
        self._speaker.close()
        deadline = time.monotonic() + _CLOSE_TIMEOUT_S
        for thread in self._threads.values():
            if thread is not threading.current_thread():
                thread.join(max(0.0, deadline - time.monotonic()))

    def say(self, text: str) -> None:
        """Speak `text`, sentence by sentence, after whatever is already waiting."""
        if text.strip() and not self._settings.mute and not self._listener.closing.is_set():
            self._speaker.say(text)

    def prepare(self, texts: Iterable[str]) -> None:
        """Make these short replies in idle moments, the first one first, and keep them ready."""
        if not self._settings.mute:
            self._speaker.prepare(texts)

    def set_volume(self, volume: float) -> None:
        """From 0 to 2, at once. Over 1, peaks are rounded off so that the rest can be louder."""
        self._speaker.volume = min(max(volume, 0.0), MAX_VOLUME)

    def set_rate(self, rate_wpm: int) -> None:
        """From 60 to 700 words a minute, at once."""
        self._speaker.rate_wpm = min(max(rate_wpm, RATE_LIMITS_WPM[0]), RATE_LIMITS_WPM[1])

    def expect(self, kind: QuestionKind | None, favoured: Iterable[str] = ()) -> None:
        """Open a question, or with None close it. While one is open, "yes" and "no" are heard.

        For "name" and "description", any other utterance but a lone "stop" arrives as `Dictated`.
        A name is more readily heard as one of `favoured`, or as made of their words.
        """
        self._listener.question = Question.of(kind, favoured)

    def silence(self) -> None:
        """Cut the reply short, and forget those that wait."""
        self._speaker.silence()

    def chime(self, name: str) -> None:
        """Play "found", "lost", "closed", "snap", "working" or "no_finger" at once, over any speech."""
        if name not in CHIMES:
            raise ValueError(f"unknown chime {name!r}")
        if self._settings.sounds and not self._settings.mute:
            self._speaker.chime(name)

    def guide(self, nearness: float | None, side: float = 0.0) -> None:
        """Sound pips under any speech, until `nearness` is None. It may be called for every frame.

        They quicken as `nearness` goes from 0 to 1. `side` runs from -1, the wearer's left, to 1.
        """
        if nearness is None or math.isnan(nearness + side):
            self._speaker.guide(None)
        elif self._settings.sounds and not self._settings.mute:
            self._speaker.guide(Guidance(min(max(nearness, 0.0), 1.0), min(max(side, -1.0), 1.0)))

    def set_listening(self, on: bool) -> None:
        """Switch listening. For push-to-talk, call it as the key goes down and as it comes up."""
        if on:
            self._run_once("listening", self._listener.run)
            if self._settings.push_to_talk:
                self.silence()
        for event in self._listener.switch.turn(on, self._listener.now()):
            self._emit(event)

    @property
    def listening(self) -> bool:
        """Whether commands are obeyed, as opposed to asleep."""
        return self._listener.switch.on

    @property
    def hearing(self) -> bool:
        """Whether the engine is loaded and sound is arriving."""
        return self._listener.hearing.is_set()

    @property
    def can_take_dictation(self) -> bool:
        """Whether a name can be heard now, and then a "yes" or "no" to its reading back."""
        return self.hearing and all(self._vocabulary.phrases[answer] for answer in ANSWER_PHRASES)

    @property
    def hearing_speech(self) -> bool:
        """Whether someone is in mid-utterance, or the event of one is about to come."""
        return self._listener.hearing_speech

    @property
    def unfinished(self) -> str:
        """What is not yet spoken to its end, from the start of the sentence that sounds.

        It is the captions' own text, with a line's end between one and the next.
        """
        return self._speaker.unfinished

    @property
    def sounding(self) -> Sounding | None:
        """The sentence that sounds, or is about to. None when all is said, and always when mute."""
        return self._speaker.sounding

    @property
    def speaking(self) -> bool:
        """Whether a reply sounds or waits to."""
        return self._speaker.speaking

    @property
    def level(self) -> float:
        """The input's loudness, from 0 (−60 dB of full scale) to 1."""
        return self._listener.level

    @property
    def engine_name(self) -> str:
        """The name of the engine that listens, or "" while none is loaded."""
        return engine.name if (engine := self._listener.engine) else ""

    def _run_once(self, name: str, work: Callable[[], None]) -> None:
        with self._lock:
            if name not in self._threads and not self._listener.closing.is_set():
                # A daemon, because a dead sound driver can block for ever.
                self._threads[name] = threading.Thread(target=work, name=f"voice-{name}", daemon=True)
                self._threads[name].start()

    def _emit(self, event: VoiceEvent) -> None:
        if isinstance(event, Notice):
            if event == self._last_notice:  # a missing sound library fails microphone and speaker alike
                return
            self._last_notice = event
        if not self._listener.closing.is_set():
            self._on_event(event)
