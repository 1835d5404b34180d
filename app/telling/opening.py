"""Lets an answer begin to be spoken while its text is still being read."""

from collections.abc import Callable, Sequence

from app.telling.statements import Rank, Statement, caption
from app.telling.wording import text_statements
from speech.vocabulary import Vocabulary
from vision.reading.page import Page

_MAX_WAIT_ROWS = 12  # a page with no sentence by then has none
_LEAST_CHARACTERS = 4
_LEAST_WORDS_OF_PROSE = 5


def first_sentence(so_far: Page, vocabulary: Vocabulary) -> Statement | None:
    """The start of the answer for a page that is partly read, once a sentence is whole and safe to speak."""
    spoken = [each for each in text_statements(so_far, vocabulary) if each.rank is Rank.TEXT]
    enough = so_far.lines and sum(map(str.isalnum, so_far.lines[0])) >= _LEAST_CHARACTERS
    return spoken[0] if len(spoken) > 1 and enough else None


def _has_prose(so_far: Page) -> bool:
    return sum(word.text.islower() and not word.has_digits for word in so_far.words) >= _LEAST_WORDS_OF_PROSE


class Opening:
    """Follows the reader, and speaks once: the name, and on a page the first sentence with it.

    With `prose_only`, other print waits: it may be the plate of a meter, whose value must come first.
    """

    def __init__(
        self,
        name: Sequence[Statement],
        vocabulary: Vocabulary,
        speak: Callable[[str], None],
        prose_only: bool = False,
    ) -> None:
        self._name, self._vocabulary, self._speak, self._prose_only = name, vocabulary, speak, prose_only
        self.spoken: tuple[Statement, ...] = ()

    def say(self, sentence: Statement | None = None) -> None:
        """Speak the name, and this after it."""
        if not self.spoken and (statements := (*self._name, *filter(None, [sentence]))):
            self.spoken = statements
            self._speak(caption(statements))

    def hear(self, so_far: Page, page: bool) -> bool:
        """Take the reader's progress, and return whether to go on following it."""
        if self.spoken:
            return False
        may_begin = page and (not self._prose_only or _has_prose(so_far))
        sentence = first_sentence(so_far, self._vocabulary) if may_begin else None
        if page and not sentence and len(so_far.printed_lines) < _MAX_WAIT_ROWS:
            return True
        self.say(sentence)
        return False
