"""Where the listener is in an answer, so that they can move through it by sentence or row."""

from collections.abc import Sequence

from app.telling.plain_text import finished
from speech.speaking.sentences import sentences_of
from speech.vocabulary import Vocabulary

_FRAMING = ("answer_go_on", "answer_secret_text", "answer_partly_read", "answer_doubtful", "unread_", "aim_")
_QUOTING = ("answer_text", "answer_object", "answer_maybe", "answer_guess")


class Narration:
    def __init__(self, spoken: str = "", more: Sequence[str] = ()) -> None:
        self.more = tuple(more)
        """The parts that wait for "go on"."""
        self.cut_short = False
        self._sentences = sentences_of(spoken)
        self._reached: list[tuple[float, int]] = []
        """When each sentence began to sound."""
        self._at = 0

    @property
    def sentence(self) -> str:
        return "".join(self._sentences[self._at :][:1])

    @property
    def rest(self) -> str:
        """From the present sentence to the end of its part."""
        return " ".join(self._sentences[self._at :])

    def extend(self, whole: str) -> None:
        self._sentences = sentences_of(whole)

    def hear(self, sentence: str, t: float) -> None:
        """Note that a sentence sounds. One that is not of this answer changes nothing."""
        if sentence in self._sentences[self._at :]:
            self._at = self._sentences.index(sentence, self._at)
            if not self._reached or self._reached[-1][1] != self._at:
                self._reached.append((t, self._at))

    def move(self, step: int, began_t: float) -> bool:
        """Go from the sentence that sounded as the user began to speak. False if there is none that way."""
        target = next((at for t, at in reversed(self._reached) if t <= began_t), self._at) + step
        if not self._sentences or target >= len(self._sentences):
            return False
        self._at, self._reached = max(target, 0), []
        return True

    def quoted(self, vocabulary: Vocabulary) -> str:
        """The print or the name in the present sentence, or in the last before it that was not our own."""
        ours = " ".join(
            finished(vocabulary.reply(key)) for key in vocabulary.replies if key.startswith(_FRAMING)
        )
        sentence = next(
            (each for each in self._sentences[self._at :: -1] if each not in sentences_of(ours)), ""
        )
        for key in _QUOTING:
            opening = vocabulary.replies[key].partition("{")[0]
            if opening and sentence.casefold().startswith(opening.casefold()):
                return sentence[len(opening) :].rstrip(".")
        return sentence.rstrip(".")
