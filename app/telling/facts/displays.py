"""The reading of a meter, a thermometer, a scale or another display."""

import re

from app.telling.facts.fact import Fact
from app.telling.facts.phrases import phrases
from app.telling.facts.rows import Row, Span, labels_in
from speech.vocabulary import Vocabulary
from vision.reading.page import GAP, Trust

_READING = re.compile(
    r"(?<![^\s])[-−]?\d+(?:[.,:]\d+)?(?:(?<=\d) \d+(?:[.,]\d+)?)*(?=[.,]?(?:\s|$|°|℃|℉|[a-zA-Z]))"
)
_UNIT = re.compile(
    r"(?i)(?<![a-z/])(?:k[wv]a?[ .]?h|m[3³]|° ?[cf]|℃|℉|mmhg|mg/dl|mmol/l|bpm|psi|kpa|km/h|mph|rpm)(?![a-z])"
)
_SCALE_UNIT = re.compile(r"(?i)\s?(?:kg|g|lbs?|oz|ml|%|°|[cf])(?![\w])")
_COUNTER = re.compile(r"\d{4,}[.,]\d\.?")  # neither a price nor a year
_MIN_SIZE_LEAD = 1.3  # over the largest lettering
_MIN_SHARE_OF_LARGEST = 0.55  # a pulse is shown smaller than the pressures
_MAX_READINGS = 3
_MAX_WORDS, _MAX_WORDS_ON_METER = 25, 80
_MIN_FIGURES_ON_METER = 4


def read_display(rows: list[Row], vocabulary: Vocabulary) -> Fact | None:
    """None if the page is no display."""
    words = [word for row in rows for word in row.words]
    labels = labels_in(rows, phrases("things", "displays"))
    units = [span for row in rows for span, _ in row.whole.matches(_UNIT)]
    is_meter = any(label.kind == "meter" for label in labels)
    lettering = [w.letter_height_px for w in words if len(w.text) > 3 and w.text.isalpha() and w.trust]
    figures = [word for word in words if word.has_digits or word.text == GAP]
    largest = max(figures, key=lambda word: word.letter_height_px, default=None)
    if not largest or largest.letter_height_px < _MIN_SIZE_LEAD * max(lettering, default=0):
        return None
    is_counter = is_meter or bool(_COUNTER.fullmatch(largest.text))
    share = 1 / _MIN_SIZE_LEAD if is_counter else _MIN_SHARE_OF_LARGEST
    numbers = (span for row in rows for span, _ in row.whole.matches(_READING))
    large = [span for span in numbers if span.height_px >= share * largest.letter_height_px]
    on_scale = not lettering and any(_SCALE_UNIT.match(span.after) for span in large)
    if len(words) > (_MAX_WORDS_ON_METER if is_meter else _MAX_WORDS) or len(large) > _MAX_READINGS:
        return None
    if is_counter:  # its display also numbers its pages
        large = [span for span in large if sum(map(str.isdigit, span.text)) >= _MIN_FIGURES_ON_METER]
    if not (is_counter or units or on_scale or len(labels) > 1):
        return None
    if not large and (largest.trust is Trust.SURE or not is_meter):
        return None
    compared = " ".join(span.text for span in large)
    if not (large and largest.trust is Trust.SURE and all(map(_is_whole, large))):
        return Fact.doubtful(compared, vocabulary.reply("fact_display_unsure"))
    values = ", ".join(_with_its_words(span, large, labels, units) for span in large)
    said = [vocabulary.reply("fact_display", value=values)]
    if is_counter and all(span.text.isdigit() for span in large):  # a point is the first thing to be missed
        said.append(vocabulary.reply("fact_no_point"))
    return Fact.found(compared, said)


def _is_whole(reading: Span) -> bool:
    return reading.sure and " " not in reading.text and not reading.touches_gap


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
