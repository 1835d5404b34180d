"""The sentence that holds a word, or the part of a label that it heads."""

import re

from app.telling.facts.fact import Fact
from app.telling.facts.phrases import Hit, Phrases, as_printed, phrases, word_table
from app.telling.facts.quantities import STRENGTH, WEIGHT
from app.telling.facts.rows import Row, Span, labels_in
from app.telling.page_words import Passage, passages
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, BlockKind, Defect, Page, Trust

_SHAPES = {
    "email": re.compile(r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+"),
    "website": re.compile(
        r"(?i)(?<![\w@.-])(?:(?:https?://|www\.)[\w./-]+\w|[\w.-]+\.(?:com|org|net|gov|co\.\w\w)\b(?![@.]\w))"
    ),
    "postcode": re.compile(
        r"\b[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b|\b[A-Z]\d[A-Z] \d[A-Z]\d\b|(?<=\b[A-Z]{2} )\d{5}\b"
    ),
    "strength": STRENGTH,
    "weight": WEIGHT,
}
_FIGURES = {
    "due": re.compile(
        r"\d\d?[./-]\d\d?[./-]\d|\b\d\d?\w* [A-Z][a-zA-Z]{2}|[A-Z][a-zA-Z]{2,8} \d\d?\b(?![.,]\d)"
    ),
    "tax": re.compile(r"\d[.,]\d\d(?! ?%)"),
}
_ANY_FIGURE = re.compile(rf"(?i)\d|{GAP}|\b(?:one|two|three|half|once|twice)\b")
_WORDY = ("ingredients", "allergens", "warnings", "side_effects")
_CELL = re.compile(r"[^\t]+")
_NOUNS = {"weigh": "weight", "milligrams": "strength"}
_MAX_SHAPES = 2  # among more, none stands out as the answer
_MAX_WORDS_IN_HEADING = 3
_WORDS_BEFORE_GO_ON = 45
_MAX_LINES_BETWEEN_PARTS = 1.2


def find_section(about: str, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    table = word_table("topics")
    kind = phrases("topics", "sections").kind_of(about)
    if kind in _SHAPES and (fact := _by_shape(_SHAPES[kind], _NOUNS.get(about, about), rows, vocabulary)):
        return fact
    every = passages(page, vocabulary)
    own = Phrases({about: table["sections"][kind] if kind else as_printed(about)})
    boxed = [(label, value) for label in labels_in(rows, own) if (value := _boxed_value(label, rows))]
    if len(boxed) == 1 and kind not in ("dose", "directions", "cooking"):  # those may have several rows
        label, value = boxed[0]
        return quoted([vocabulary.reply("fact_value", word=label.text, value=value)], [], vocabulary)
    parts = []
    for sought in (own, Phrases({about: table["also"].get(kind, "")})):
        hits = [(index, found[0]) for index, each in enumerate(every) if (found := sought.find(each.text))]
        parts += [_part(every, index, hit, bool(kind)) for index, hit in hits]
    if not (parts := sorted(filter(None, parts), key=lambda part: _merit(part, own, kind), reverse=True)):
        return None
    sentences = list(dict.fromkeys(text for part in parts for text in part))
    count = len(sentences) if kind in ("allergens", "cooking") else len(set(parts[0]))
    return quoted(sentences[:count], sentences[count:], vocabulary)


def _merit(part: list[str], own: Phrases, kind: str) -> tuple[bool, ...]:
    """A heading's part beats a passing mention, and "do not exceed the dose" is no dose."""
    text = " ".join(part)
    is_headed = any(hit.start == 0 for hit in own.find(text))
    if kind in _FIGURES:
        return bool(_FIGURES[kind].search(text)), is_headed
    return is_headed, kind not in _WORDY and bool(_ANY_FIGURE.search(text))


def _boxed_value(label: Span, rows: list[Row]) -> str:
    """The cell with figures that is beside a label, or else under it, as on a ticket or a form."""
    if (label.before.rpartition("\t")[2] + label.after.partition("\t")[0]).strip(" :."):
        return ""
    cells = [cell for row in rows for cell, _ in row.whole.matches(_CELL)]
    beside = [cell for cell in cells if cell.row is label.row and cell.start > label.end][:1]
    under = [cell for cell in cells if "\t" in label.row.text and label.is_over(cell)]
    return next(
        (cell.safe_text for cell in (*beside, *under) if re.search(r"\d", cell.text) and not cell.cancelled),
        "",
    )


def _part(every: list[Passage], index: int, hit: Hit, is_section: bool) -> list[str]:
    """The sentence, with those that belong to it. It is empty for a heading with nothing to it."""
    first = every[index]
    heads = hit.start == 0 or first.text[hit.end : hit.end + 1] == ":"
    bare = len(first.text.split()) <= _MAX_WORDS_IN_HEADING and not re.search(rf"\d|: \S|{GAP}", first.text)
    part = [first]
    for following in every[index + 1 :] if bare or (heads and is_section) else ():
        last = part[-1]
        is_first = bare and last is first
        starts_another = any(each.start == 0 for each in phrases("topics", "sections").find(following.text))
        if following.block is last.block:
            belongs = is_first or (last.block.kind is not BlockKind.TABLE and not starts_another)
        else:
            belongs = is_first or (_adjoins(last, following) and bare and not starts_another)
        if not belongs:
            break
        part.append(following)
    return (
        []
        if bare and is_section and len(part) == 1 and len(first.words) == 1
        else [each.text for each in part]
    )


def _adjoins(last: Passage, following: Passage) -> bool:
    gap_px = following.block.place.box.top - last.block.place.box.bottom
    near = 0 <= gap_px <= _MAX_LINES_BETWEEN_PARTS * last.words[-1].letter_height_px
    return near and following.block.kind is not BlockKind.HEADING


def _by_shape(shape: re.Pattern[str], name: str, rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    spans = [span for row in rows for span, _ in row.whole.matches(shape) if not span.cancelled]
    sure = {span.text.replace(" ", "").lower(): span.text for span in spans if span.sure}
    if not spans or len(sure) > _MAX_SHAPES:
        return None
    if not sure:
        return Fact.doubtful(spans[0].text, vocabulary.reply("fact_number_unsure", word=name))
    if shape in (STRENGTH, WEIGHT) and len(sure) > 1:
        return None
    return Fact.found(
        " ".join(sure), [vocabulary.reply("fact_value", word=name, value=", ".join(sure.values()))]
    )


def quoted(sentences: list[str], others: list[str], vocabulary: Vocabulary) -> Fact:
    """Print as it stands, which is doubtful if it has a gap. `others` and any excess wait for "go on"."""
    count = 1
    while count < len(sentences) and len(" ".join(sentences[:count]).split()) < _WORDS_BEFORE_GO_ON:
        count += 1
    text, gap = " ".join(sentences[:count]), vocabulary.reply("answer_gap")
    said = vocabulary.reply("answer_text", text=text.replace(GAP, gap))
    later = [each.replace(GAP, gap) for each in (*sentences[count:], *others)]
    if GAP in text:
        return Fact.doubtful("", said, vocabulary.reply("answer_partly_read"), later=later)
    return Fact.found(text, [said], later)


def all_was_read(page: Page) -> bool:
    return not page.defects and all(word.trust is Trust.SURE for word in page.words)


def not_found(about: str, page: Page, vocabulary: Vocabulary) -> Fact:
    """It never says that the thing has none: the word may be on another side, or have been misread."""
    if not any(word.trust for word in page.words):
        unread = bool(page.words) or any(defect is not Defect.GOES_ON for defect in page.defects)
        return Fact.absent(vocabulary.reply("answer_unread" if unread else "fact_no_print"))
    extent = vocabulary.reply("fact_read_all" if all_was_read(page) else "answer_partly_read")
    return Fact.absent(vocabulary.reply("fact_no_word", word=about), extent)
