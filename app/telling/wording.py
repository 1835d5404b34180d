"""The statements of a whole answer: the name, the text, what could not be read, and the codes."""

import re
from collections.abc import Iterable

from app.telling.code_words import code_words, guards_secret
from app.telling.confirming import ReplyCheck
from app.telling.findings import Findings
from app.telling.identity import Identity, word_identity
from app.telling.page_words import running_text
from app.telling.plain_text import finished, one_line
from app.telling.secrets import without_secrets
from app.telling.statements import Rank, Statement, ranked
from speech.speaking.sentences import sentences_of
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Defect, Page

_ASIDE_CHARACTERS = 60  # of text on a taught thing, whose name is the answer
_PAGE_CHARACTERS = 200  # nobody asks what colour a letter is
_SPOKEN_CODES = 3


def everything(findings: Findings, vocabulary: Vocabulary) -> list[Statement]:
    """The answer to "tell"."""
    identity, page = findings.identity, findings.page
    text = text_statements(page, vocabulary, identity)
    said = [*text, *defect_statements(page, vocabulary, text), *code_statements(page, vocabulary)]
    words = word_identity(identity, vocabulary)
    details = (words.detail, words.offer) if len(page.text) < _PAGE_CHARACTERS else ()
    return [*name_statements(identity, vocabulary), *said, *ranked(Rank.DETAIL, details)]


def described(statements: Iterable[Statement], findings: Findings, vocabulary: Vocabulary) -> list[Statement]:
    """With the vision model's words, if there are any, in place of our own guess."""
    if not (sentences := sentences_of(one_line(findings.description or ""))):
        return list(statements)
    check = ReplyCheck(findings.page, vocabulary)
    rank = Rank.DETAIL if findings.identity.object else Rank.DESCRIPTION
    told = [
        Statement(finished(check.worded(s)), Rank.SECRET if check.holds_back(s) else rank) for s in sentences
    ]
    replaced = (Rank.NAME, Rank.DETAIL) if told[0].rank is rank else ()
    return [*(each for each in statements if each.rank not in replaced), *told]


def name_statements(identity: Identity, vocabulary: Vocabulary) -> list[Statement]:
    taught = identity.object or identity.maybe or identity.contradicted
    return ranked(Rank.TAUGHT if taught else Rank.NAME, [word_identity(identity, vocabulary).lead])


def says(text: str, rank: Rank, vocabulary: Vocabulary) -> list[Statement]:
    """Print, a statement for each sentence. The first says that it is print."""
    quoted = finished(vocabulary.reply("answer_text", text=text.replace(GAP, vocabulary.reply("answer_gap"))))
    return [Statement(sentence, rank) for sentence in sentences_of(quoted)]


def text_statements(page: Page, vocabulary: Vocabulary, on: Identity | None = None) -> list[Statement]:
    """All the print, less its secrets. Much print `on` a taught thing waits for "go on"."""
    text, taught = running_text(page, vocabulary), on and on.object
    if not adds_anything(text, on, page):
        return []
    if any(map(guards_secret, page.code_texts)):  # a misread password would escape any search for it
        return says(text, Rank.SECRET, vocabulary)
    text, secrets = without_secrets(text, vocabulary.reply("answer_held_back"))
    hidden = says(". ".join(secrets), Rank.SECRET, vocabulary) if secrets else []
    if not taught or len(text) <= _ASIDE_CHARACTERS:
        return [*says(text, Rank.TEXT, vocabulary), *hidden]
    start = vocabulary.reply(
        "answer_more", text=text[: _ASIDE_CHARACTERS + 1].rsplit(" ", 1)[0].rstrip(",;:.")
    )
    return [*says(start, Rank.TEXT, vocabulary), *says(text, Rank.REST, vocabulary), *hidden]


def defect_statements(page: Page, vocabulary: Vocabulary, text: list[Statement]) -> list[Statement]:
    """What could not be read, and why, given the statements of what could."""
    clauses = []
    if any(defect is not Defect.GOES_ON for defect in page.defects):
        key = "answer_partly_read" if GAP in running_text(page, vocabulary) else "answer_doubtful"
        clauses.append(vocabulary.reply(key if any(s.rank is Rank.TEXT for s in text) else "answer_unread"))
    advice = [defect for defect in page.defects if defect is not Defect.UNCLEAR]
    return ranked(Rank.DOUBT, [*clauses, *(vocabulary.reply(f"unread_{defect}") for defect in advice[:2])])


def code_statements(page: Page, vocabulary: Vocabulary) -> list[Statement]:
    statements = []
    for index, code in enumerate(page.codes):
        words = code_words(code.printed or code.text, vocabulary)
        statements += ranked(Rank.CODE if index < _SPOKEN_CODES else Rank.REST_OF_CODES, words.now)
        statements += ranked(Rank.REST_OF_CODES, words.later)
    return statements


def _essence(text: str) -> str:
    """The letters and figures, with their decimal points."""
    return "".join(re.findall(r"[^\W_]|(?<=\d)[.,](?=\d)", text.casefold())).replace(",", ".")


def adds_anything(text: str, on: Identity | None, page: Page) -> bool:
    """Whether the text is not the taught name again, nor the digits under a barcode."""
    letters, known = _essence(text), _essence(f"{on.object} {on.about or ''}" if on and on.object else "")
    digits = letters.removeprefix("isbn")
    codes = [re.sub(r"\D", "", form) for code in page.codes for form in (code.text, code.printed)]
    under_bars = digits.isdigit() and len(digits) >= 6 and any(digits in code for code in codes)
    again = bool(known) and re.search(rf"(?<![\d.]){re.escape(letters)}(?![\d.])", known)
    return bool(text.strip(f"{GAP} .")) and not again and not under_bars
