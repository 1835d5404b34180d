"""Lets an answer begin to be spoken while its text is still being read."""

from collections.abc import Callable

from app.telling.wording import first_sentence
from speech.vocabulary import Vocabulary
from vision.reading.page import Page

_MAX_WAIT_ROWS = 12  # a page with no sentence by then has none


class Opening:
    """Follows the reader, and speaks once: the name, and on a page the first sentence with it."""

    def __init__(self, name: str, vocabulary: Vocabulary, speak: Callable[[str], None] | None) -> None:
        self._name, self._vocabulary, self._speak = name, vocabulary, speak
        self.spoken = ""

    def say(self, *sentences: str) -> None:
        """Speak the name, and these after it."""
        if self._speak and not self.spoken and (text := " ".join(filter(None, (self._name, *sentences)))):
            self.spoken = text
            self._speak(text)

    def hear(self, so_far: Page, page: bool) -> bool:
        """Take the reader's progress, and return whether to go on following it."""
        if self.spoken:
            return False
        sentence = first_sentence(so_far, self._vocabulary) if page else None
        if page and not sentence and len(so_far.printed_lines) < _MAX_WAIT_ROWS:
            return True
        self.say(sentence or "")
        return False
