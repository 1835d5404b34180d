"""Checks what a vision model says against our own reading, before any of it is spoken."""

import re
from collections.abc import Iterator

from app.telling.code_words import code_words
from app.telling.figures import COUNTED, HOW_OFTEN, RELATIVE, THINGS, Figure, Kind, figures_in
from app.telling.findings import Findings
from app.telling.secrets import without_secrets
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.reading.page import GAP, Marking, Page, Trust

# Beside one of these words, a number with no unit is a dose, a price or a date too.
_TOPICS = {
    Kind.DOSE: r"dos(?:e|es|age|ing)|taken?(?! a(?:nother)? (?:look|photo|picture|clos))|swallow|inject|give"
    r"|strength|tablets?|pills?|capsules?|maximum",
    Kind.PRICE: r"costs?|prices?|priced|pay|total|owe|due|fare|fee|how much",
    Kind.DATE: r"expir\w+|exp|dated?|(?:use|sell|pay)[ -]by|best before|until|valid|due|when",
}
_DIRECTIONS = re.compile(
    r"(?i)\b(?:taken?|give|swallow|inject|dos(?:e|age)|daily|every|times|a day|adults?|children|maximum)\b"
)
_CHANCE_DIGITS = 2  # a number this short is somewhere on most labels, so without its unit it confirms nothing
_LONGEST_LABEL_WORDS = 3


class ReplyCheck:
    """For one reply. `page` is our reading of the subject, and `question` is what the user asked."""

    def __init__(self, page: Page, vocabulary: Vocabulary, question: str = "") -> None:
        self._vocabulary, self._question = vocabulary, question
        self._language = re.split("[-_]", vocabulary.language.lower())[0]
        texts = {text: figures_in(text, self._language) for text in _sure_texts(page)}
        self._printed = {figure for figures in texts.values() for figure in figures}
        self._directed = {figure for text in filter(_DIRECTIONS.search, texts) for figure in texts[text]}
        # A model may misread a secret, spell it out or give it with no label, so no search could find it.
        self._secret_near = Findings(page=page).holds_secret or _names_secret(question)

    def holds_back(self, sentence: str) -> bool:
        """Whether this sentence may give a secret away. From the first that may, all that follow may too."""
        self._secret_near = self._secret_near or _names_secret(sentence)
        return self._secret_near

    def worded(self, sentence: str) -> str:
        """The sentence, with any warning first, since the listener may not hear its end."""
        kinds = {
            kind
            for figure in figures_in(sentence, self._language)
            if not self._is_confirmed(figure, sentence)
            and (kind := self._kind_that_matters(figure, sentence))
        }
        if not kinds:
            return sentence
        if Kind.DOSE in kinds:
            kinds -= {Kind.AMOUNT, Kind.NUMBER}
        key = f"model_unconfirmed_{kinds.pop()}" if len(kinds) == 1 else "model_unconfirmed_several"
        return self._vocabulary.reply(key, sentence=sentence)

    def _is_confirmed(self, figure: Figure, sentence: str) -> bool:
        """A pack's "28 tablets" does not confirm "take 28 tablets"."""
        directs = re.fullmatch(COUNTED, figure.unit) and _DIRECTIONS.search(f"{self._question} {sentence}")
        return any(_confirms(printed, figure) for printed in (self._directed if directs else self._printed))

    def _kind_that_matters(self, figure: Figure, sentence: str) -> Kind | None:
        if figure.kind is not Kind.NUMBER:
            return figure.kind
        if not self._vocabulary.english:  # the units and topics are not known, so every number counts
            return Kind.NUMBER
        topics = [
            kind
            for text in (sentence, self._question)
            for kind, words in _TOPICS.items()
            if re.search(rf"(?i)\b(?:{words})\b", text)
        ]
        if figure.unit in (HOW_OFTEN, RELATIVE):  # these are everyday words too
            kind = Kind.DOSE if figure.unit == HOW_OFTEN else Kind.DATE
            return kind if kind in topics else None
        short = len(figure.value) <= _CHANCE_DIGITS or figure.value == "0.5"
        counts = figure.unit == THINGS or "how many" in self._question.lower()
        return None if short and counts and not topics else Kind.NUMBER  # "two cups", "half full"


def _sure_texts(page: Page) -> Iterator[str]:
    """A gap stands for each other word, lest its neighbours join. A price that is struck out is no price."""
    for block in page.blocks:
        sure = (
            word.text if word.trust is Trust.SURE and Marking.STRUCK not in word.marks else GAP
            for word in block.words
        )
        yield " ".join(sure)
    for code in page.code_texts:
        words = code_words(code, english_vocabulary())
        yield from (*words.now, *words.later)


def _confirms(printed: Figure, said: Figure) -> bool:
    if printed == said:
        plain = said.kind is Kind.NUMBER and said.unit != HOW_OFTEN
        return not plain or (said.unit != RELATIVE and len(said.value) > _CHANCE_DIGITS)
    if printed.kind is Kind.DATE:
        if said.kind is Kind.NUMBER:
            return len(said.value) == 4 and said.value in re.split("[-/]", printed.value)
        return said.kind is Kind.DATE and bool(
            re.fullmatch(said.value.replace("?", r"[\d?]+"), printed.value)
        )
    if printed.value != said.value:
        return False
    if said.kind is Kind.PRICE and printed.kind is Kind.NUMBER:  # shelves often print no currency
        return "." in said.value
    if said.kind is printed.kind is Kind.PRICE:
        return not (said.unit and printed.unit)
    return said.kind is Kind.NUMBER and len(said.value) > _CHANCE_DIGITS


def _names_secret(text: str) -> bool:
    """Whether it has a word that labels a secret. A rolling pin is no PIN."""
    words = re.findall(r"[\w-]+", text)
    if not re.search(r"PIN|\d|\b(?i:the|my|your) (?i:pin)\b", text):
        words = [word for word in words if word.lower() != "pin"]
    phrases = (" ".join(words[:end][-_LONGEST_LABEL_WORDS:]) for end in range(1, len(words) + 1))
    return any(without_secrets(f"{phrase}: {GAP}", "")[1] for phrase in phrases)
