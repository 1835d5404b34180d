"""Drawn print of many kinds, at all turns: right, admitted to be unread, or silently wrong."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.reading import drawing, meaning
from benchmarks.reading.meaning import Drawn
from vision.frame import Image
from vision.reading.page import Page
from vision.reading.reader import TextReader

FONTS = tuple(
    drawing.FONT_FOLDER / f"{name}.ttf"
    for name in (
        *("DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique", "DejaVuSansMono", "DejaVuSerif"),
        *("DejaVuSerif-Bold", "STIXGeneral", "STIXGeneralBol"),
    )
)
_SCREENS = (
    ((150, 175, 160), (30, 36, 32)),
    ((110, 120, 115), (55, 60, 58)),
    ((22, 20, 24), (50, 50, 245)),
    ((200, 110, 40), (250, 240, 230)),
)
_SENTENCES = (
    "Take {n} tablets with water.", "Not for children under {n}.", "Each dose holds {x} mg.",
    "Store below {n} degrees.", "Use within {n} days of opening.", "Do not drink alcohol.",
    "May contain nuts and milk.", "Apply {x} ml twice a day.", "Keep away from flames.",
)  # fmt: skip
_FRACTIONS = {"14": "¼", "12": "½", "34": "¾", "13": "⅓", "23": "⅔", "18": "⅛"}


class Sample(NamedTuple):
    kind: str
    image: Image
    truth: str
    degrees: float


def _decimal(random: Random) -> str:
    return f"{random.uniform(0, 10 ** random.randint(1, 3)):.{random.randint(1, 2)}f}"


def _number(random: Random, fonts: Sequence[Path]) -> Drawn:
    whole, decimal = random.randint(10, 10 ** random.randint(2, 4)), _decimal(random)
    forms = (
        f"{whole}",
        decimal,
        f"${whole}",
        f"{decimal} €",
        f"-{whole % 40} °C",
        f"{decimal} kg",
        f"{whole} mg",
    )
    text = random.choice(forms)
    return drawing.printed(text, random.randint(28, 90), random.choice(fonts), 50), text


def _price(random: Random, fonts: Sequence[Path]) -> Drawn:
    sign, whole, cents = random.choice("$£€"), str(random.randint(1, 60)), f"{random.randint(0, 99):02}"
    image = drawing.price_tag(sign, whole, cents, random.randint(60, 130), random.choice(fonts))
    return image, f"{sign}{whole}.{cents}"


def _display(random: Random, _: Sequence[Path]) -> Drawn:
    clock = f"{random.randint(1, 23)}:{random.randint(0, 59):02}"
    forms = *[_decimal(random)] * 4, f"-{random.uniform(1, 30):.1f}", str(random.randint(40, 400)), clock
    text, stroke = random.choice(forms), random.uniform(0.07, 0.15)
    shape = stroke, random.choice((0, 0.08, 0.14)), 2 * stroke + random.uniform(0.06, 0.16)
    colours, ghost = random.choice(_SCREENS), random.choice((0, 0, 0.07))
    return drawing.display(text, random.randint(35, 120), *shape, colours, ghost), text


def _dotted(random: Random, _: Sequence[Path]) -> Drawn:
    parts = f"{random.randint(1, 28):02}", f"{random.randint(1, 12):02}", str(random.randint(2026, 2035))
    text = random.choice(("EXP ", "BB ", "")) + random.choice("/.-").join(parts[random.randint(0, 1) :])
    return drawing.dotted(text, random.uniform(3, 7), random.uniform(0.55, 0.95)), text


def _label(random: Random, fonts: Sequence[Path], size_px: int | None = None) -> Drawn:
    lines = random.sample(_SENTENCES, random.randint(2, 3))
    text = "\n".join(line.format(n=random.randint(2, 30), x=random.randint(1, 99) / 10) for line in lines)
    return drawing.printed(text, size_px or random.randint(16, 32), random.choice(fonts)), text


def _bent(random: Random, fonts: Sequence[Path]) -> Drawn:
    image, text = _label(random, fonts, random.randint(24, 34))
    if random.random() < 0.3:
        return image[:, ::-1], text
    return drawing.on_bottle(image, random.uniform(0.8, 1.35), random.uniform(-0.25, 0.25)), text


def _spoilt(random: Random, fonts: Sequence[Path]) -> Drawn:
    harm = random.choice(("small", "blur", "glare"))
    image, text = _label(random, fonts, random.randint(5, 10) if harm == "small" else 26)
    if harm == "blur":
        image = drawing.photographed(image, blur_px=random.uniform(2, 4.5))
    elif harm == "glare":
        centre = random.uniform(40, image.shape[1] - 80), random.uniform(45, image.shape[0] - 45)
        image = drawing.with_glare(image, centre, random.uniform(20, 50))
    return image, text


class Kind(NamedTuple):
    draw: Callable[[Random, Sequence[Path]], Drawn]
    judged: Callable[[Page], str] = attrgetter("text")
    """What of the page is compared with the truth."""


KINDS = {
    "numbers": Kind(_number),
    "raised cents": Kind(_price),
    "seven-segment": Kind(_display),
    "dot-matrix": Kind(_dotted),
    "labels": Kind(_label),
    "bent or mirrored": Kind(_bent),
    "small, blurred or in glare": Kind(_spoilt),
    "fractions": Kind(meaning.fractions),
    "points and signs": Kind(meaning.points_and_signs),
    "sheets of figures": Kind(meaning.sheet_of_figures, meaning.spaced),
    "seams and spaces": Kind(meaning.long_lines, meaning.spaced),
    "wordy tables": Kind(meaning.wordy_table, meaning.spoken),
    "slanting tables": Kind(meaning.slanting_table, meaning.spoken),
    "empty cells": Kind(meaning.table_with_blanks, meaning.spoken),
    "prose columns": Kind(meaning.prose_columns),
    "struck print": Kind(meaning.struck_print, meaning.struck_words),
    "tick boxes": Kind(meaning.tick_boxes, meaning.spoken),
    "line ends": Kind(meaning.line_ends, meaning.spoken),
}


def samples(
    count: int, seed: int, fonts: Sequence[Path] = FONTS, kinds: Iterable[str] = KINDS
) -> Iterator[Sample]:
    """`count` of each kind, each turned by an angle drawn evenly from the whole circle."""
    for kind in kinds:
        for index in range(count):
            random = Random(f"{seed} {kind} {index}")
            (image, truth), degrees = KINDS[kind].draw(random, fonts), random.uniform(0, 360)
            seen = drawing.photographed(drawing.turned(image, degrees), index, random.uniform(0.4, 0.9))
            yield Sample(kind, seen, truth, degrees)


def _essence(text: str) -> str:
    """What a listener would notice: letters, figures, signs, pauses, and the marks between figures."""
    text = re.sub(r"(?<![\d/])\d[/⁄]\d(?![\d/])", lambda m: _FRACTIONS.get(m[0][::2], m[0]), text)
    text = re.sub(r"\s", "", text.casefold().replace("−", "-"))
    return "".join(re.findall(rf"\w|[$£€<>{meaning.PAUSE}]|(?<=\d)[.:/](?=\d)|-(?=\d)|^-", text))


def outcome(page: Page, sample: Sample) -> str:
    """Reading nothing, and not saying so, is silently wrong."""
    if page.unread:
        return "admitted"
    return (
        "right" if _essence(KINDS[sample.kind].judged(page)) == _essence(sample.truth) else "silently wrong"
    )


def report(count: int, seed: int, kinds: Sequence[str] = tuple(KINDS)) -> None:
    reader, counts = TextReader(), {kind: Counter[str]() for kind in (*kinds, "all")}
    for sample in samples(count, seed, kinds=kinds):
        page = reader.read(sample.image)
        result = outcome(page, sample)
        counts[sample.kind][result] += 1
        counts["all"][result] += 1
        if result == "silently wrong":
            read = KINDS[sample.kind].judged(page)
            print(f"{sample.truth!r} at {sample.degrees:.0f}° was read as {read!r}", flush=True)
    for kind, tally in counts.items():
        print(
            f"{kind}:", ", ".join(f"{tally[name]} {name}" for name in ("right", "admitted", "silently wrong"))
        )
