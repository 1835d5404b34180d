"""Makes the sentences of an answer: the name, the text, what could not be read, the codes, and what waits."""

import re
from dataclasses import dataclass

from app.telling.code_words import code_words, guards_secret
from app.telling.page_words import SENTENCE_END, running_text
from app.telling.plain_text import finished, one_line
from app.telling.secrets import without_secrets
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.reading.page import GAP, Defect, Page

_ASIDE_CHARACTERS = 60  # of text on a taught thing, whose name is the answer
_PAGE_CHARACTERS = 200  # nobody asks what colour a letter is
_SPOKEN_CODES = 3


def _essence(text: str) -> str:
    """The letters and figures, with their decimal points."""
    return "".join(re.findall(r"[^\W_]|(?<=\d)[.,](?=\d)", text.casefold())).replace(",", ".")


def first_sentence(so_far: Page, vocabulary: Vocabulary) -> str | None:
    """The start of the answer for a page that is partly read, once a sentence is whole and safe to speak."""
    text, _ = without_secrets(running_text(so_far, vocabulary), vocabulary.reply("answer_held_back"))
    if any(map(guards_secret, so_far.code_texts)) or not so_far.lines:
        return None
    for end in SENTENCE_END.finditer(text):
        if sum(map(str.isalnum, start := text[: end.end()])) >= 4:
            said = vocabulary.reply("answer_text", text=start.replace(GAP, vocabulary.reply("answer_gap")))
            return finished(said)
    return None


@dataclass(frozen=True)
class AnswerParts:
    """What an answer is made from."""

    name: str = ""
    """Whole sentences on what the thing is."""
    reading: Page = Page()  # noqa: RUF009 (it is frozen)
    taught: str | None = None
    """The name and the description of a taught thing that was named surely."""
    keep_name: bool = False
    """Whether the name is worth more than the vision model's description."""
    detail: str = ""
    """Sentences on its colour, and an offer to learn it. They come last."""
    opening: str = ""
    """What has been spoken already."""

    @property
    def holds_secret(self) -> bool:
        secrets = without_secrets(running_text(self.reading, english_vocabulary()), "")[1]
        return bool(secrets) or any(map(guards_secret, self.reading.code_texts))

    def spoken(self, vocabulary: Vocabulary, description: str | None = None) -> tuple[str, tuple[str, ...]]:
        """What to say, and the parts for "go on". Each but the last ends by saying that there is more."""
        text, rest, secret = self._text(vocabulary)
        codes, details = self._codes(vocabulary)
        described = [one_line(description)] if description else []
        if self.holds_secret:  # the model reads passwords out too
            secret, described = secret + described, []
        name = [self.name] if self.name and (self.keep_name or not described or self.opening) else []
        read = [*text, *self._defects(vocabulary, bool(text)), *codes]
        if self.detail and not described and len(self.reading.text) < _PAGE_CHARACTERS:
            read.append(self.detail)
        orders = [
            [*name, *read, *described] if self.taught else [*described, *name, *read],
            [*name, *described, *read],
            [*name, *read, *described],
            [*read, *name, *described],
        ]
        says = [" ".join(map(finished, order)) for order in orders]
        say = next((say for say in says if say.startswith(self.opening)), f"{self.opening} {says[0]}")
        parts = [say, *(" ".join(map(finished, part)) for part in (rest, details, secret) if part)]
        for index in range(len(parts) - 1):
            key = "answer_go_on"
            if secret and index == len(parts) - 2:
                key = "answer_go_on_secret" if text or not self.reading.text else "answer_secret_text"
            parts[index] = f"{parts[index]} {finished(vocabulary.reply(key))}".strip()
        return parts[0], tuple(parts[1:])

    def _text(self, vocabulary: Vocabulary) -> tuple[list[str], list[str], list[str]]:
        """Clauses for now, for later, and for when the user asks for a secret."""

        def says(text: str) -> list[str]:
            return [vocabulary.reply("answer_text", text=text.replace(GAP, vocabulary.reply("answer_gap")))]

        text = running_text(self.reading, vocabulary)
        if not self._worth_saying(text):
            return [], [], []
        if any(
            map(guards_secret, self.reading.code_texts)
        ):  # a misread password would escape any search for it
            return [], [], says(text)
        text, secrets = without_secrets(text, vocabulary.reply("answer_held_back"))
        hidden = says(". ".join(secrets)) if secrets else []
        if self.taught is None or len(text) <= _ASIDE_CHARACTERS or self.opening not in ("", self.name):
            return says(text), [], hidden
        start = text[: _ASIDE_CHARACTERS + 1].rsplit(" ", 1)[0].rstrip(",;:.")
        return says(vocabulary.reply("answer_more", text=start)), says(text), hidden

    def _worth_saying(self, text: str) -> bool:
        """Whether the text adds anything: it is not the name again, nor the digits under a barcode."""
        letters, known = (_essence(words) for words in (text, self.taught or ""))
        digits = letters.removeprefix("isbn")
        codes = [re.sub(r"\D", "", form) for code in self.reading.codes for form in (code.text, code.printed)]
        under_bars = digits.isdigit() and len(digits) >= 6 and any(digits in code for code in codes)
        again = bool(known) and re.search(rf"(?<![\d.]){re.escape(letters)}(?![\d.])", known)
        return bool(text.strip(f"{GAP} .")) and not again and not under_bars

    def _defects(self, vocabulary: Vocabulary, text_spoken: bool) -> list[str]:
        defects = [defect for defect in self.reading.defects if defect is not Defect.GOES_ON]
        clauses = []
        if defects:
            text = running_text(self.reading, vocabulary)
            key = "answer_partly_read" if GAP in text else "answer_doubtful"
            clauses.append(vocabulary.reply(key if text_spoken else "answer_unread"))
        advice = [defect for defect in self.reading.defects if defect is not Defect.UNCLEAR]
        return clauses + [vocabulary.reply(f"unread_{defect}") for defect in advice[:2]]

    def _codes(self, vocabulary: Vocabulary) -> tuple[list[str], list[str]]:
        now: list[str] = []
        later: list[str] = []
        for index, code in enumerate(self.reading.codes):
            words = code_words(code.printed or code.text, vocabulary)
            (now if index < _SPOKEN_CODES else later).extend(words.now)
            later.extend(words.later)
        return now, later
