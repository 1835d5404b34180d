"""Where a nutrition table is, and what each of its columns is for: 100 g, or a serving."""

import re

from app.telling.facts.phrases import phrases
from app.telling.facts.rows import Row, Span, labels_in
from vision.reading.page import Page, Word

PER_AMOUNT = re.compile(
    r"(?:\b(?:per|pro|je|pour|par|por|w|na) ?(?:\d+(?:[.,]\d)? ?(?:g|ml)\b(?: (?:serving|portion))?"
    r"|(?:1/\d|[½¼⅓]) ?\w+)|(?<![\w.,])100 ?(?:g|ml)\b)",
    re.IGNORECASE,
)
_MIN_NUTRIENTS_IN_TABLE = 4
_MAX_LINES_IN_HEADING = 1.5
_MAX_OFFSET_OF_HEADING = 6  # in letter heights; one further to the right heads a column that was not read


def nutrition_table_words(page: Page) -> set[Word]:
    """The words of the blocks that give nutrients' amounts, if there are enough of those for a table."""
    names = phrases("topics", "nutrients")
    kinds = [
        {
            hit.kind
            for line in block.lines
            for hit in names.find(line.text)
            if re.search(r"\d", line.text[hit.end :])
        }
        for block in page.blocks
    ]
    if len(set().union(*kinds)) < _MIN_NUTRIENTS_IN_TABLE:
        return set()
    return {word for block, found in zip(page.blocks, kinds, strict=True) if found for word in block.words}


def _headings(row: Row) -> list[Span]:
    amounts = [span for span, _ in row.whole.matches(PER_AMOUNT)]
    servings = [span for span in labels_in([row], phrases("topics", "nutrition")) if span.kind == "serving"]
    return sorted((*amounts, *servings), key=lambda span: span.start)


def column_headings(values: list[Span], label: Span, labels: list[Span], rows: list[Row]) -> list[str]:
    """Each value's heading, or nothing where that is not clear."""
    index, first = rows.index(label.row), values[0]
    headings: list[Span] = []
    for row in reversed(rows[: index + 1]):
        has_label = row is not label.row and any(other.row is row for other in labels)
        found = [each for each in _headings(row) if not (has_label and each.text[0].isdigit())]
        if headings and not any(row.whole.is_over(each, _MAX_LINES_IN_HEADING) for each in headings):
            break
        headings += [each for each in found if all(each.apart_px(other) > 0 for other in headings)]
    headings.sort(key=lambda heading: heading.box.left)
    if len(headings) == len(values):
        beyond = (
            len(headings) == 1
            and headings[0].box.left > first.box.right + _MAX_OFFSET_OF_HEADING * first.height_px
        )
        chosen: list[Span | None] = [None] if beyond else list(headings)
    else:
        chosen = [_heading_over(value, headings) for value in values]
    return [each.text.lower() if each and each.sure and chosen.count(each) == 1 else "" for each in chosen]


def _heading_over(value: Span, headings: list[Span]) -> Span | None:
    nearest = min(headings, key=value.apart_px, default=None)
    return nearest if nearest and value.apart_px(nearest) < value.height_px else None
