"""The statements for "what is this", which is brief, and for "read this", which is the print and no more."""

from dataclasses import replace

from app.telling.aiming import cut_off
from app.telling.facts import Brief
from app.telling.findings import Findings
from app.telling.identity import word_identity
from app.telling.statements import Rank, Statement, ranked
from app.telling.wording import (
    adds_anything,
    code_statements,
    defect_statements,
    name_statements,
    text_statements,
)
from speech.vocabulary import Vocabulary
from vision.reading.page import Defect, Page, Trust

_PAPERS = ("receipt", "paper", "banknote")
"""The network gives one of these names to any page, so only the print may."""
_MOST_UNSURE_WORDS = 3  # more, with nothing that stands out, are scraps which tell the listener nothing


def briefly(findings: Findings, brief: Brief, vocabulary: Vocabulary) -> list[Statement]:
    """The name, and the print that identifies the thing. The rest waits."""
    identity, page, label = findings.identity, findings.page, list(brief.statements)
    if identity.object and not any(
        adds_anything(each.text.partition(":")[2], identity, page) for each in label
    ):
        label = []
    unsaid = brief.settled or (identity.guess in _PAPERS and bool(page.blocks))
    if label or unsaid:
        identity = replace(identity, kind=None, guess=None if unsaid else identity.guess, has_print=True)
    names = name_statements(identity, vocabulary)
    if label:  # print is surer than a guess
        names = [replace(name, rank=Rank.DETAIL) if name.rank is Rank.NAME else name for name in names]
    text, codes = text_statements(page, vocabulary), code_statements(page, vocabulary)
    doubts = defect_statements(page, vocabulary, text)
    if brief.whole and (brief.settled or not doubts):
        text = [each for each in text if each.rank is Rank.SECRET]
    if label or identity.object:
        return [*names, *label, *_held_back([*text, *(doubts if text else ()), *codes])]
    if text and not names:
        if _is_mostly_unsure(page):
            return [*ranked(Rank.DOUBT, [vocabulary.reply("answer_unread")]), *codes, *_held_back(text)]
        return [*text, *doubts, *codes]
    words = word_identity(identity, vocabulary)
    details = () if codes else (words.detail, "" if identity.guess or identity.kind else words.offer)
    unread = doubts[:1] if not text and not (identity.guess or codes) else []
    return [
        *names,
        *unread,
        *codes,
        *ranked(Rank.DETAIL, details),
        *_held_back([*text, *(doubts if text else ())]),
    ]


def in_full(
    findings: Findings, display: Brief, vocabulary: Vocabulary, mirrored: bool = False
) -> list[Statement]:
    """All the print and the codes. Of a display, the value comes first, and its small print waits."""
    page = findings.page
    text, codes = text_statements(page, vocabulary), code_statements(page, vocabulary)
    doubts = defect_statements(page, vocabulary, text)
    if display.statements:
        return [*display.statements, *_held_back([] if display.whole else [*text, *doubts, *codes])]
    if text:  # gaps are said where they are, and advice would only delay the next request
        doubts = [*doubts[:1], *(cut_off(page, vocabulary, mirrored) if Defect.CUT in page.defects else ())]
    return [*text, *doubts, *codes] or ranked(Rank.FACT, [vocabulary.reply("answer_no_print")])


def _is_mostly_unsure(page: Page) -> bool:
    unsure = sum(word.trust is not Trust.SURE for word in page.words)
    return unsure > max(_MOST_UNSURE_WORDS, len(page.words) / 3)


def _held_back(statements: list[Statement]) -> list[Statement]:
    return [replace(each, rank=max(each.rank, Rank.REST)) for each in statements]
