"""The sweep's kinds in which every word can be read rightly and the meaning still be changed."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from random import Random

from app.telling.page_words import passages
from benchmarks.reading import documents, drawing
from speech.vocabulary import english_vocabulary
from vision.frame import Image
from vision.reading.page import Block, Cell, Line, Page, Word

Drawn = tuple[Image, str]
PAUSE = "¶"

_GOODS = (
    "Brown bread", "Butter", "Orange juice", "Green tea", "Rice", "Tinned tomatoes", "Soap", "Lentil soup",
    "Honey", "Cheese and onion pie", "Apples", "Washing powder",
)  # fmt: skip
_WORDY_COLUMNS = (
    (
        ("Infants under one year", "Children aged {n} or less", "Adults and the elderly", "Dogs over {n} kg"),
        ("Ask a doctor first", "{n} ml twice a day", "One spoonful at night", "Up to {n} drops daily"),
    ),
    (
        ("Monday to Thursday", "Friday and Saturday", "Public holidays", "First Sunday in May"),
        ("Open until {n} pm", "Closed all day long", "Mornings only", "By appointment"),
    ),
    (
        ("Cotton and linen", "Wool, silk and lace", "Towels and bedding", "Waterproof jackets"),
        ("Wash at {n} degrees", "Dry clean only", "Rinse in cold water", "Do not tumble dry"),
    ),
)
_WRAPPED_CELLS = (
    ("Adults and children\nover {n} years", "Take two tablets\nevery six hours"),
    ("Children from two\nto {n} years", "Half a tablet"),
    ("Babies", "Do not use unless\na doctor agrees"),
    ("People with kidney\nor liver disease", "No more than {n}\ntablets in a week"),
)
_HEADINGS = (("Medicine", "Morning", "Noon", "Night"), ("Item", "Small", "Medium", "Large"))
_PROSE = (
    "The harbour wall will be mended this spring, and boats must moor on the north side until it is done.",
    "Our choir meets in the school hall every week and would welcome anyone who likes to sing.",
    "You should not take more than {n} tablets in one day, even if the pain has not gone away.",
    "Keep the bottle in a cool place for {n} days and then take what is left back to a pharmacy.",
    "A parcel that is not collected within {n} days will be sent back to the shop that posted it.",
    "Visitors are asked to leave wet coats at the door and to keep to the marked path in the garden.",
)
_FRACTIONS = ("Take {} tablet at night", "Stir in {} cup of flour", "Simmer for {} hours", "Car park {} mile")
_CHOICES = ("Yes", "No", "Sesame", "Fish", "Not known", "Paid in full", "Morning", "Single", "Return", "Soya")
_LINE_ENDS = (
    ("Take {n}", "May cause drowsiness"),
    ("Room {n}", "March and April only"),
    ("Refills {n}", "Do not crush"),
    ("Quantity {n}", "{n} mg tablets"),
    ("Platform {n}", "Mind the gap"),
)


def spoken(page: Page) -> str:
    """What is said, with `PAUSE` between its passages."""
    return PAUSE.join(passage.text for passage in passages(page, english_vocabulary()))


def spaced(page: Page) -> str:
    """What is read, with `PAUSE` between its words."""
    return PAUSE.join(page.text.split())


def _filled(random: Random, text: str) -> str:
    return text.format(n=random.randint(2, 12))


def _amount(random: Random) -> str:
    return f"{random.uniform(0.2, 10 ** random.randint(1, 2)):.2f}"


def _table(
    random: Random,
    fonts: Sequence[Path],
    rows: Sequence[Sequence[str]],
    headed: bool = False,
    **style: object,
) -> Drawn:
    chosen: dict = {
        "gap": random.uniform(2, 7),
        "pitch": random.uniform(1.45, 2.1),
        "rules": random.choice(("", "rows", "grid")),
    }
    image = documents.table(rows, random.randint(20, 30), random.choice(fonts), **(chosen | style))
    cells = [tuple(Cell((Line(tuple(map(Word, text.split()))),)) for text in row) for row in rows]
    return image, spoken(Page((Block.table(cells[headed:], cells[0] if headed else None),)))


def wordy_table(random: Random, fonts: Sequence[Path]) -> Drawn:
    count = random.randint(3, 4)
    if random.random() < 0.3:
        rows, pitch = random.sample(_WRAPPED_CELLS, count), random.uniform(1.8, 2.3)
    else:
        columns = (random.sample(column, count) for column in random.choice(_WORDY_COLUMNS))
        rows, pitch = list(zip(*columns, strict=True)), random.uniform(1.4, 2.1)
    return _table(random, fonts, [[_filled(random, cell) for cell in row] for row in rows], pitch=pitch)


def slanting_table(random: Random, fonts: Sequence[Path]) -> Drawn:
    rows = [(name, _amount(random)) for name in random.sample(_GOODS, random.randint(4, 7))]
    image, truth = _table(random, fonts, rows, gap=random.uniform(4, 14), flush_right=True)
    return documents.from_aside(image, random.choice((-1, 1)) * random.uniform(0.1, 0.35)), truth


def table_with_blanks(random: Random, fonts: Sequence[Path]) -> Drawn:
    rows = [random.choice(_HEADINGS)[: random.randint(3, 4)]]
    for name in random.sample(_GOODS, random.randint(3, 4)):
        values = [f"{5 * random.randint(2, 90)} g" for _ in rows[0][1:]]
        if len(rows) == 2 or random.random() < 0.4:
            values[random.randrange(len(values))] = ""
        rows.append((name, *values))
    return _table(random, fonts, rows, headed=True, flush_right=random.random() < 0.5)


def prose_columns(random: Random, fonts: Sequence[Path]) -> Drawn:
    texts, width = [_filled(random, text) for text in random.sample(_PROSE, 2)], random.randint(22, 34)
    row = [textwrap.fill(text, width) for text in texts]
    image = documents.table([row], random.randint(18, 26), random.choice(fonts), random.uniform(1.5, 3.5))
    return image, " ".join(texts)


def struck_print(random: Random, fonts: Sequence[Path]) -> Drawn:
    """In a third of them the stroke is an underline, or there is none."""
    form = random.choice(("${}.99", "£{}.50", "{}0 mg", "Room {}", "{} tablets"))
    old, new = (form.format(number) for number in random.sample(range(2, 40), 2))
    before, title = random.choice(("", "", "Now ")), random.choice(_GOODS)
    level, rises = random.choice(
        (
            (0.33, [0.0]),
            (0.28, [0.0]),
            (0.35, [0.6]),
            (0.35, [random.uniform(-0.5, 0.5)]),
            (-0.12, [0.0]),
            (0, []),
        )
    )
    parts = before, old, " " * random.randint(1, 4) + new
    size_px, pen = random.randint(26, 56), random.choice(documents.PENS)
    image = documents.struck(title, parts, size_px, random.choice(fonts), pen, rises, level)
    return image, f"{title} {before} {'crossed out' * (level > 0)} {old} {new}"


def struck_words(page: Page) -> str:
    return spoken(page).replace(PAUSE, " ")


def tick_boxes(random: Random, fonts: Sequence[Path]) -> Drawn:
    labels, mark = random.sample(_CHOICES, random.randint(2, 4)), random.choice(documents.TICKS)
    ticked = random.sample(labels, random.randint(1, len(labels) - 1))
    choices = [(label, mark * (label in ticked)) for label in labels]
    style = (
        random.randint(22, 40),
        random.choice(fonts),
        random.choice(documents.PENS),
        random.uniform(0.7, 1.1),
    )
    image = documents.tick_boxes(
        "Please choose", choices, *style, random.random() < 0.3, random.random() < 0.2
    )
    said = (f"{'not ' * (label not in ticked)}ticked: {label}" for label in labels)
    return image, PAUSE.join(("Please choose", *said))


def line_ends(random: Random, fonts: Sequence[Path]) -> Drawn:
    lines = [_filled(random, line) for line in random.choice(_LINE_ENDS)]
    return drawing.printed("\n".join(lines), random.randint(22, 40), random.choice(fonts)), PAUSE.join(lines)


def fractions(random: Random, fonts: Sequence[Path]) -> Drawn:
    text = random.choice(_FRACTIONS).format(random.choice(("", "", "1", "2")) + random.choice("¼¼½¾¾⅓⅔⅛"))
    return drawing.printed(text, random.randint(22, 48), random.choice(fonts)), text


def points_and_signs(random: Random, fonts: Sequence[Path]) -> Drawn:
    meter = f"{random.uniform(1000, 9999):.1f}"
    if random.random() < 0.3:
        return drawing.display(meter, random.randint(30, 70), random.uniform(0.07, 0.12)), meter
    rows = [
        ("Rounding", f"-0.0{random.randint(1, 4)}"),
        ("Discount", f"-{_amount(random)}"),
        ("Reading", meter),
        ("Sodium", "0mg"),
        ("Not for ages", f"<{random.randint(2, 16)}"),
    ]
    rows = random.sample(rows, 3)
    image = documents.table(rows, random.randint(14, 24), random.choice(fonts), flush_right=True)
    return image, " ".join(cell for row in rows for cell in row)


def sheet_of_figures(random: Random, fonts: Sequence[Path]) -> Drawn:
    times, columns = random.random() < 0.5, random.randint(4, 6)

    def figures() -> str:
        return (
            f"{random.randint(5, 23):02}:{random.randint(0, 59):02}"
            if times
            else str(random.randint(12, 987))
        )

    rows = [[figures() for _ in range(columns)] for _ in range(random.randint(5, 8))]
    image = documents.table(rows, random.randint(16, 26), random.choice(fonts), random.uniform(1, 2.5))
    return image, PAUSE.join(cell for row in rows for cell in row)


def long_lines(random: Random, fonts: Sequence[Path]) -> Drawn:
    """Lines that are found in parts, where a letter may be read twice or a space be lost."""
    text = " ".join(_filled(random, text) for text in random.sample(_PROSE, 2))
    image = drawing.printed(
        textwrap.fill(text, random.randint(50, 90)), random.randint(16, 30), random.choice(fonts)
    )
    return image, PAUSE.join(text.split())
