"""Telephone, account and other numbers that name something."""

import re

from app.telling.code_words import code_words
from app.telling.facts.fact import Fact
from app.telling.facts.phrases import Phrases, phrases, word_table
from app.telling.facts.rows import Row, Span, labels_in
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Page

_PART = rf"[^\s:,;]*[\d{GAP}][^\s:,;]*"
_IDENTIFIER = re.compile(rf"(?:[A-Z]{{1,4}} )?{_PART}(?: (?:[A-Z]{{4}} |- )?{_PART})*")
_TELEPHONE = re.compile(
    rf"(?<![\w.,/-])\(?\+?\(?\d(?:[\d{GAP}]|[ .()/-]{{1,3}}(?=[\d{GAP}]))+(?:-[A-Z]{{3,}})*(?!\w)"
)
_PLAINLY_TELEPHONE = re.compile(
    r"\+\d.*|\(\d{2,5}\) ?\d.*|(?:1[-.])?\d{3}[-.]\d{3}[-.]\d{4}|1[38]00[ -]\d.*"
    r"|0\d{2,4}[ -]\d{3,4}[ -]?\d{3,4}|0\d(?:[ .]\d\d){4}"
)
_DATE_OR_MONEY = re.compile(
    r"\d\d?[./-]\d\d?[./-]\d{4}|\d\d?/\d\d?/\d\d|\d{4}-\d\d-\d\d|\D{0,3}[\d,]+[.,]\d\d"
)
_TELEPHONE_DIGITS = range(7, 16)
_MIN_CHARACTERS = 3
_MAX_SAID = 2


def find_identifier(about: str, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if `about` is no such number, or none is printed."""
    endings = [hit for hit in phrases("topics", "number_words").find(about) if hit.end == len(about)]
    name, names = about[: endings[0].start].strip() if endings else about, phrases("topics", "numbers")
    if not (kind := names.kind_of(about) or names.kind_of(name)):
        if not (endings and name):
            return None
        kind, names = name, Phrases({**word_table("topics")["numbers"], name: [name.replace("*", " ")]})
    labels = labels_in(rows, names)
    if kind == "telephone":
        numbers = _telephones(labels, rows)
    else:
        numbers = _labelled(kind, labels, rows) or (
            _labelled("iban", labels, rows) if kind == "account" else []
        )
    numbers = [(label, number) for label, number in numbers if not number.cancelled]
    sure = {
        re.sub(r"\W", "", number.text): number
        for _, number in numbers[::-1]
        if number.sure and not number.touches_gap
    }
    if not sure:
        unsure = vocabulary.reply("fact_number_unsure", word=about)
        return Fact.doubtful(numbers[0][1].text, unsure) if numbers else _in_code(kind, page, vocabulary)
    said = [
        vocabulary.reply("fact_value", word=label or about, value=number.text.rstrip("."))
        for label, number in numbers
        if number in sure.values()
    ]
    return Fact.found(" ".join(sure), said[:_MAX_SAID], said[_MAX_SAID:])


def _with_ending(label: Span) -> Span:
    """With its "No." or "number"."""
    hits = phrases("topics", "number_words").find(label.after)
    follows = hits and not any(map(str.isalnum, label.after[: hits[0].start]))
    return Span(label.row, label.start, label.end + hits[0].end) if follows else label


def _labelled(kind: str, labels: list[Span], rows: list[Row]) -> list[tuple[str, Span]]:
    """Each number of a kind, after its label as that is printed, since "Our ref" is not "Your ref"."""
    found = []
    for label in (_with_ending(label) for label in labels if label.kind == kind):
        gap = re.match(r"(?:[\s.:#=°º-]|is\b)*", label.after)
        beside = _IDENTIFIER.match(label.row.text, label.end + (gap.end() if gap else 0))
        numbers = [Span(label.row, *beside.span())] if beside else []
        if not numbers and not any(map(str.isalnum, label.after.partition("\t")[0])):
            numbers = [
                span
                for row in rows
                for span, _ in row.whole.matches(_IDENTIFIER)
                if label.is_over(span) and not span.before.rpartition("\t")[2].strip()
            ]
        owner = re.search(r"(?i)\b(?:y?our|my) $", label.before)
        for number in numbers[:1]:
            if not _DATE_OR_MONEY.fullmatch(number.text) and (
                len(number.text) >= _MIN_CHARACTERS or not number.sure
            ):
                found.append((owner[0] + label.text if owner else "IBAN" * (kind == "iban"), number))
    return found


def _telephones(labels: list[Span], rows: list[Row]) -> list[tuple[str, Span]]:
    """Those with a label come first."""
    labelled, plain = [], []
    for row in rows:
        start = 0
        for number, _ in row.whole.matches(_TELEPHONE):
            before = [label for label in labels if label.row is row and start <= label.start < number.start]
            over = [label for label in labels if label.is_over(number) and not re.search(r"\d", label.after)]
            kind, start = (before or over)[-1].kind if before or over else "", number.end
            if _DATE_OR_MONEY.fullmatch(number.text):
                continue
            if kind == "telephone" and (
                sum(map(str.isalnum, number.text)) in _TELEPHONE_DIGITS or GAP in number.text
            ):
                labelled.append(("", number))
            elif not kind and _PLAINLY_TELEPHONE.fullmatch(number.text):
                plain += [("", number)] * (sum(map(str.isdigit, number.text)) in _TELEPHONE_DIGITS)
    return labelled or plain


def _in_code(kind: str, page: Page, vocabulary: Vocabulary) -> Fact | None:
    """What a code says of it, known by the opening of its sentence."""
    keys = {"telephone": "answer_telephone", "batch": "answer_batch", "account": "answer_payment_account"}
    opening = vocabulary.replies.get(keys.get(kind, ""), "").partition("{")[0]
    for code in page.code_texts if opening else ():
        words = code_words(code, vocabulary)
        if clause := next((each for each in (*words.now, *words.later) if each.startswith(opening)), None):
            return Fact.found(clause, [clause])
    return None
