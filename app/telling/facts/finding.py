"""Answers a request for one fact."""

import re
from datetime import date

from app.telling.facts.fact import Fact
from app.telling.page_words import passages
from app.telling.secrets import without_secrets
from speech.request import Request
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Page

_LABELS = {"expiry": r"exp\w*|use by|best before", "price": r"total|amount due|price"}


def find_fact(request: Request, page: Page, vocabulary: Vocabulary, today: date) -> Fact:
    """`request` is `expiry`, `price` or `lookup`."""
    label = _LABELS.get(request.command, re.escape(request.about))
    for passage in passages(page, vocabulary):
        if re.search(rf"(?i)\b(?:{label})\b", passage.text):
            if GAP in passage.text:
                return Fact.doubtful("", vocabulary.reply("answer_partly_read"))
            return Fact.found(
                passage.text, [without_secrets(passage.text, vocabulary.reply("answer_held_back"))[0]]
            )
    return Fact.absent(vocabulary.reply("fact_no_word", word=request.about or request.command))
