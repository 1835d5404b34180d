"""The reading of a meter, a thermometer, a scale or another display."""

import re

from app.telling.facts.fact import Fact
from app.telling.facts.phrases import phrases
from app.telling.facts.rows import Row, Span, labels_in
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP

_READING = re.compile(
    r"(?<![^\s])[-−]?\d+(?:[.,:]\d+)?(?:(?<=\d) \d+(?:[.,]\d+)?)*(?=[.,]?(?:\s|$|°|℃|℉|[a-zA-Z]))"
)
_UNIT = re.compile(
    r"(?i)(?<![a-z/])(?:k[wv]a?[ .]?h|m[3³]|° ?[cf]|℃|℉|mmhg|mg/dl|mmol/l|bpm|psi|kpa|km/h|mph|rpm)(?![a-z])"
)
_SCALE_UNIT = re.compile(r"(?i)\s?(?:kg|g|lbs?|oz|ml|%|°|[cf])(?![\w])")
_MIN_SIZE_LEAD = 1.3  # over the largest lettering
_MIN_SHARE_OF_LARGEST = 0.55  # a pulse is shown smaller than the pressures
_MAX_READINGS = 3
_MAX_WORDS = 60
_MAX_WORDS_ON_SCALE = 8  # with more, a large "500 g" is on a pack
_MIN_FIGURES_ON_METER = 4


def read_display(rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if the page is no display."""
    words = [word for row in rows for word in row.words]
    labels = labels_in(rows, phrases("things", "displays"))
    units = [span for row in rows for span, _ in row.whole.matches(_UNIT)]
    is_meter = any(label.kind == "meter" for label in labels)
    lettering = [w.letter_height_px for w in words if len(w.text) > 3 and w.text.isalpha() and w.trust]
    figures = [w for w in words if w.has_digits or w.text == GAP]
    largest_px = max((word.letter_height_px for word in figures), default=0)
    if not largest_px or len(words) > _MAX_WORDS or largest_px < _MIN_SIZE_LEAD * max(lettering, default=0):
        return None
    numbers = [span for row in rows for span, _ in row.whole.matches(_READING)]
    large = [span for span in numbers if span.height_px >= _MIN_SHARE_OF_LARGEST * largest_px]
    on_scale = len(words) <= _MAX_WORDS_ON_SCALE and any(_SCALE_UNIT.match(span.after) for span in large)
    if not (labels or units or (on_scale and not lettering)):
        return None
    if is_meter:
        large = [span for span in large if span.height_px * _MIN_SIZE_LEAD > largest_px]
        large = [span for span in large if sum(map(str.isdigit, span.text)) >= _MIN_FIGURES_ON_METER]
    if len(large) > _MAX_READINGS or not (large or is_meter):
        return None
    compared = " ".join(span.text for span in large)
    whole = [
        span
        for span in large
        if span.sure and " " not in span.text and GAP not in span.after[:2] + span.before[-2:]
    ]
    if (
        not large
        or len(whole) < len(large)
        or max(span.height_px for span in large) * _MIN_SIZE_LEAD < largest_px
    ):
        return Fact.doubtful(compared, vocabulary.reply("fact_display_unsure"))
    said = ", ".join(_with_its_words(span, large, labels, units) for span in large)
    pointless = is_meter and all(
        span.text.isdigit() for span in large
    )  # a point is the first thing to be missed
    return Fact.found(
        compared,
        [vocabulary.reply("fact_display", value=said), vocabulary.reply("fact_no_point") * pointless],
    )


def _with_its_words(reading: Span, readings: list[Span], labels: list[Span], units: list[Span]) -> str:
    """A unit is given only if it is beside the reading, or the only one: a display may list several."""

    def is_its(span: Span) -> bool:
        return span.sure and min(readings, key=lambda other: _distance_px(span, other)) is reading

    names = [label.text for label in labels if label.kind == "name" and is_its(label)]
    own = {unit.text.lower(): unit.text for unit in units if is_its(unit)}
    beside = _UNIT.match(reading.after.lstrip()) or _SCALE_UNIT.match(reading.after)
    unit = beside[0].strip() if beside else next(iter(own.values())) if len(own) == 1 else ""
    number = re.sub(r"^0+(?=\d)", "", reading.text) if ":" not in reading.text else reading.text
    return " ".join(filter(None, [*(names if len(names) == 1 else ()), number, unit]))


def _distance_px(label: Span, reading: Span) -> float:
    """Words stand beside their value more often than over it."""
    rise_px = abs(label.box.top + label.box.bottom - reading.box.top - reading.box.bottom) / 2
    return rise_px + max(label.apart_px(reading), 0) / 4
