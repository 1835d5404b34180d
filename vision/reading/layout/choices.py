"""Takes the tick boxes out of what was read, and marks their labels as ticked or not."""

import re
from collections.abc import Callable
from dataclasses import replace
from statistics import median

from vision.reading.layout.levelling import Level
from vision.reading.layout.spans import Span, joined, rows_of
from vision.reading.layout.tick_boxes import Content, TickBox, boxes_in_row
from vision.reading.page import GAP, Marking, Trust, Word
from vision.reading.picture.regions import Region
from vision.reading.picture.sheet import Scene
from vision.reading.place import Place

_REACH = 4.0  # line heights past the page's print, in which a box is looked for
_MAX_ROW_LENGTH = 80  # line heights; bounds the time for one tiny line on a wide page
_MAX_MARGIN = 1.5  # line heights beside a box, in which nothing need be printed
_MAX_LETTER = 1.25  # times the page's usual; a row that was found with too much margin seems larger
_LABEL_GAP = 1.0  # line heights: a wider gap ends a label
_SQUARE_LETTERS = re.compile("[\u3040-\u9fff]{2}")  # Chinese and Japanese have letters that are squares
_WORD = re.compile(
    r"[A-Za-z0-9][.,:/]?[A-Za-z0-9]|[1-9]$"
)  # what is surely read as one holds no box, however square its letters
_READ_AS_BOX, _CLOSER = re.compile("[□☐☑☒口]"), 0.65  # a box that was read but not found gets a closer look
_MARKINGS = {Content.EMPTY: Marking.UNTICKED, Content.TICK: Marking.TICKED, Content.FILLED: Marking.TICKED}
_SIGNS = {Marking.TICKED: "☑", Marking.UNTICKED: "☐", None: GAP}

Read = Callable[[Region], list[Span]]
"""Reads a region that was not read by itself before."""


def _extent(level: Level, scene: Scene, word: Word) -> tuple[float, float]:
    ends = [level.on_page(complex(*corner) - scene.origin).real for corner in word.place.corners[:2]]
    return min(ends), max(ends)


def _boxes(
    level: Level, scene: Scene, row: list[Span], left: float, right: float, usual_px: float
) -> list[TickBox]:
    labels = [span for span in row if any(w.trust and re.search(r"[^\W_]{2}", w.text) for w in span.words)]
    if not labels or any(_SQUARE_LETTERS.search(span.text) for span in labels):
        return []
    line = joined(labels)
    reach, half = _REACH * line.height, _MAX_ROW_LENGTH * line.height / 2
    line = replace(
        line, left=max(left - reach, line.left - half), right=min(right + reach, line.right + half)
    )
    letter_px = min(median(word.letter_height_px for word in line.words), _MAX_LETTER * usual_px)
    letter_height = max(letter_px / level.scale_at(line.region.centre), 0.25 * line.height)
    words = [
        word for span in row for word in span.words if word.trust is Trust.SURE and _WORD.match(word.text)
    ]
    taken = [_extent(level, scene, word) for word in words]
    boxes = sorted(boxes_in_row(level, scene.pixels, line, letter_height, taken))
    if boxes or not any(_READ_AS_BOX.search(span.text) for span in row):
        return boxes
    return sorted(boxes_in_row(level, scene.pixels, line, _CLOSER * letter_height, taken))


def _without_boxes(level: Level, span: Span, boxes: list[TickBox], read: Read) -> list[Span]:
    """A box is read as a letter or two, or spoils its label, so the print beside it is read again."""
    within = [box for box in boxes if min(box.right, span.right) - max(box.left, span.left) > 0.3 * box.side]
    if not within:
        return [span]
    edges = [span.left, *(edge for box in within for edge in (box.left - 1, box.right + 1)), span.right]
    parts = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 0.7 * span.height]
    found = (part for a, b in parts for part in read(level.region(a, b, span.middle, span.height)))
    return [part for part in found if part.line.text or part.width > _MAX_MARGIN * part.height]


def _as_word(level: Level, scene: Scene, box: TickBox) -> Span:
    region = level.region(box.left, box.right, box.middle, box.side)
    sign = _SIGNS[_MARKINGS.get(box.content)]
    place = Place.of(region.corners + scene.origin)
    word = Word(sign, Trust.UNREAD if sign == GAP else Trust.SURE, place, region.height_px)
    return replace(Span.of(level, region, [word]), height=1.4 * box.side)


def _marked(label: Span, marking: Marking, boxes_follow: bool) -> list[Span]:
    """In "Smoker? Yes ☐" the question is no part of the label."""
    ends = [index + 1 for index, word in enumerate(label.words[:-1]) if word.text[-1] in "?:"]
    *question, label = label.parted_before(ends[-1]) if ends and boxes_follow else [label]
    return [
        *question,
        replace(label, words=tuple(replace(w, marks=w.marks | {marking}) for w in label.words)),
    ]


def _boxes_follow(items: list[Span | TickBox]) -> bool:
    """Whether the row ends with a box, or its boxes each stand much nearer to the print before them."""
    if isinstance(items[-1], TickBox) or isinstance(items[0], TickBox):
        return isinstance(items[-1], TickBox)
    triples = zip(items, items[1:], items[2:], strict=False)
    return all(
        box.left - a.right < 0.5 * (b.left - box.right) for a, box, b in triples if isinstance(box, TickBox)
    )


def _labelled(level: Level, scene: Scene, spans: list[Span], boxes: list[TickBox]) -> list[Span]:
    """Labels follow their boxes, or come before them. Boxes with no label each stay as signs."""
    items: list[Span | TickBox] = []
    everything: list[Span | TickBox] = [*spans, *boxes]
    for item in sorted(everything, key=lambda item: item.left + item.right):
        last = items[-1] if items else None
        if (
            isinstance(item, Span)
            and isinstance(last, Span)
            and item.left - last.right < _LABEL_GAP * item.height
        ):
            items[-1] = joined([last, item])
        else:
            items.append(item)
    way = -1 if _boxes_follow(items) else 1
    owners = {index + way: box for index, box in enumerate(items) if isinstance(box, TickBox)}
    if not all(
        i >= 0 and isinstance(items[i], Span) and box.content in _MARKINGS for i, box in owners.items()
    ):
        return [item if isinstance(item, Span) else _as_word(level, scene, item) for item in items]
    return [
        span
        for index, item in enumerate(items)
        if isinstance(item, Span)
        for span in (_marked(item, _MARKINGS[owners[index].content], way < 0) if index in owners else [item])
    ]


def with_choices(level: Level, scene: Scene, spans: list[Span], read: Read) -> list[Span]:
    left, right = min(span.left for span in spans), max(span.right for span in spans)
    usual_px = median([word.letter_height_px for span in spans for word in span.words] or [0])
    rows = [(row, _boxes(level, scene, row, left, right, usual_px)) for row in rows_of(spans)]
    empty = [box.side for _, boxes in rows for box in boxes if box.content is Content.EMPTY]
    marked = []
    for row, boxes in rows:
        # A filled square is a bullet or an icon, unless there are empty ones like it.
        boxes = [
            box
            for box in boxes
            if box.content in (Content.EMPTY, Content.TICK)
            or any(0.8 < box.side / side < 1.3 for side in empty)
        ]
        if boxes:
            row = [part for span in row for part in _without_boxes(level, span, boxes, read)]
        marked += _labelled(level, scene, row, boxes) if boxes else row
    return marked
