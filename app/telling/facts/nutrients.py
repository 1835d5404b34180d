"""The amount beside a word in a nutrition table, with its unit and its column."""

import re
from dataclasses import dataclass, replace

from app.telling.facts.fact import Fact, Outcome
from app.telling.facts.nutrition_table import PER_AMOUNT, column_headings
from app.telling.facts.phrases import Phrases, listed, phrases, word_table
from app.telling.facts.rows import Row, Span, labels_in
from app.telling.facts.sections import not_found
from app.telling.number_words import with_digits
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Page

_UNIT = r"(?i:kcal|kj|cal|mcg|[mµμu]g|g|iu|ml)(?![a-z])|%"
_VALUE = re.compile(
    r"(?<![\w.,])(?P<number>(?:[<>≤~] ?|(?i:less than|approx\.?) )?"
    r"(?:\d{1,2} \d{3}(?= ?k)|\.?\d+(?:[.,]\d+)*|O(?=m?g\b)))"
    rf" ?(?P<unit>{_UNIT})?(?![\w]|[.,]\d)|(?P<word>\b(?i:nil|trace|traces)\b)|{GAP}|(?=\w)[\w.,]*\d[\w.,]*"
)
_UNITS_OF_ROW = re.compile(rf"(?<![\d\w])(?<!\d )(?:{_UNIT})")
_PER = re.compile(r"(?i)(?:\b(?:per|pro|je|pour|por)|[a-z] ?/) ?$")
_MAX_WORDS_BEFORE_VALUE = 4  # the name in other languages
_MAX_COLUMNS_SAID = 2


@dataclass(frozen=True)
class _Value:
    span: Span
    number: str
    """Empty if it is garbled."""
    unit: str

    @property
    def text(self) -> str:
        return f"{self.number} {self.unit}".replace(" %", "%").strip()


def find_nutrient(about: str, page: Page, rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if it is no nutrient."""
    about = PER_AMOUNT.sub("", with_digits(about.lower(), "en")).strip()
    names = phrases("topics", "nutrients")
    if not (kind := names.kind_of(about)):
        if not re.fullmatch(r"vitamin \w+ ?\d*", about):
            return None
        kind, names = about, Phrases({**word_table("topics")["nutrients"], about: [about]})
    labels = _outside_footnote(labels_in(rows, names), rows)
    if fact := _amount_of(kind, about, labels, rows, vocabulary):
        return fact
    related = word_table("topics")["related"].get(kind)
    name = listed(word_table("topics")["nutrients"][related])[0] if related else ""
    other = _amount_of(related, name, labels, rows, vocabulary) if related else None
    if other and other.outcome is Outcome.FOUND:
        return Fact.absent(vocabulary.reply("fact_instead", word=about, other=name), other.statements[0].text)
    return not_found(vocabulary.reply("fact_amount_of", word=about), page, vocabulary)


def _outside_footnote(labels: list[Span], rows: list[Row]) -> list[Span]:
    notes = [span for span in labels_in(rows, phrases("topics", "nutrition")) if span.kind == "footnote"]
    starts = [Span(note.row, note.before.rfind("\t") + 1, note.end).box for note in notes]
    return [
        label
        for label in labels
        if not any(
            label.box.top > box.top and label.box.left > box.left - 3 * label.height_px for box in starts
        )
    ]


def _amount_of(
    kind: str, name: str, labels: list[Span], rows: list[Row], vocabulary: Vocabulary
) -> Fact | None:
    found = [(label, _values(label, labels, rows)) for label in labels if label.kind == kind]
    found = [(label, values) for label, values in found if values]
    if not found:
        return None
    label, values = max(found, key=lambda each: _merit(each[1]))
    values = [value for value in values if value.unit != "%"] or values[:1]
    if kind == "energy":
        values = [value for value in values if value.unit.lower() != "kj"] or values
    columns = [
        vocabulary.reply("fact_per", amount=column) if column[:1].isdigit() else column
        for column in column_headings([value.span for value in values], label, labels, rows)
    ]
    said = [
        vocabulary.reply("fact_in_column", amount=value.text, column=column) if column else value.text
        for value, column in zip(values, columns, strict=True)
    ]
    needs_unit = "cal" not in label.text.lower() or kind != "energy"  # with none, "19" is often "1g"
    sure = [
        bool(v.span.sure and v.number and (v.unit or not needs_unit or v.number.isalpha())) for v in values
    ]
    named = [text for text, column, kept in zip(said, columns, sure, strict=True) if kept and column]
    compared = " ".join(value.span.text for value in values)
    if not (named or all(sure)):
        return Fact.doubtful(compared, vocabulary.reply("fact_amount_unsure", word=name))
    amounts = named or said
    notes = [vocabulary.reply("fact_no_columns")] if not named and len(values) > 1 else []
    now, later = amounts[:_MAX_COLUMNS_SAID], amounts[_MAX_COLUMNS_SAID:]
    return Fact.found(
        compared, [vocabulary.reply("fact_value", word=name, value=", ".join(now)), *notes], later
    )


def _merit(values: list[_Value]) -> tuple[bool, bool, int]:
    """A table's row beats a mention elsewhere, and kilocalories beat kilojoules."""
    amounts = [value for value in values if value.number and value.unit != "%"]
    return (
        bool(amounts),
        any(value.unit.lower() != "kj" for value in amounts),
        sum(value.span.sure for value in amounts),
    )


def _values(label: Span, labels: list[Span], rows: list[Row]) -> list[_Value]:
    others = [other for other in labels if other.row is label.row and other.kind != label.kind]
    end = min((other.start for other in others if other.start >= label.end), default=len(label.row.text))
    first = next(other for other in labels if other.row is label.row)
    if (leading := _leading_value(label)) and (label.kind == "added_sugar" or _leading_value(first)):
        return [leading]
    values = _values_in(Span(label.row, label.end, end))
    in_name = label.before[-2:].strip().isalpha() or (
        values and re.search(r"\w{5}|&", label.row.text[label.end : values[0].span.start])
    )
    if in_name and len({other.kind for other in labels}) == 1 and not label.after.startswith(("\t", ":")):
        return []  # "Sea Salt 150 g" is a pack of crisps
    if label.kind == "energy":  # kilocalories often have the next row
        for row in rows[rows.index(label.row) + 1 :][:1]:
            more = [] if any(other.row is row for other in labels) else _values_in(row.whole)
            values += [value for value in more if value.unit.lower() in ("kcal", "kj")]
    if values or any(map(str.islower, label.row.text[label.end : end].partition("\t")[0][:2])):
        return values
    return _set_apart(label, [row for row in rows if not any(other.row is row for other in labels)])


def _set_apart(label: Span, rows: list[Row]) -> list[_Value]:
    """A value under its label, or beside it in much larger figures."""
    middle = (label.box.top + label.box.bottom) / 2
    for row in rows:
        for value, match in row.whole.matches(_VALUE):
            is_alone = not (value.before.rpartition("\t")[2] + value.after.partition("\t")[0]).strip()
            is_under = label.is_over(value) and label.apart_px(value) < 0
            is_beside = value.box.top < middle < value.box.bottom and value.box.left > label.box.right
            if is_alone and (is_under or is_beside) and (match["unit"] or label.kind == "energy"):
                return _values_in(value)
    return []


def _leading_value(label: Span) -> _Value | None:
    """As in "Includes 10g Added Sugars", or "110 calories"."""
    found = [
        _Value(span, match["number"], match["unit"] or "")
        for span, match in Span(label.row, 0, label.start).matches(_VALUE)
        if match["number"] and label.row.text[span.end : label.start].strip(" ") in ("", "of")
    ]
    in_heading = re.search(rf"(?:{PER_AMOUNT.pattern}) $", label.before, re.IGNORECASE)
    return found[0] if found and found[0].unit != "%" and not in_heading else None


def _values_in(span: Span) -> list[_Value]:
    """The run of amounts near its start. Units that are printed once, before them, are given to each."""
    values: list[_Value] = []
    units: list[str] = []
    start = span.start
    for found, match in span.matches(_VALUE):
        between = span.row.text[start : found.start]
        words = re.findall(r"[^\W\d]{3,}", _UNITS_OF_ROW.sub("", between))
        if len(words) > (0 if values else _MAX_WORDS_BEFORE_VALUE) or (words and re.search("[,;]", between)):
            break
        start = found.end
        if found.cancelled or (match[0].startswith("100") and _PER.search(between)):
            continue
        units = _UNITS_OF_ROW.findall(between) or units
        number = re.sub("O$", "0", match["number"] or match["word"] or "")
        values.append(_Value(found, number, match["unit"] or ""))
    bare = [index for index, value in enumerate(values) if not value.unit and not value.number.isalpha()]
    for count, index in enumerate(bare if units and len(bare) % len(units) == 0 else ()):
        values[index] = replace(values[index], unit=units[count % len(units)])
    return values
