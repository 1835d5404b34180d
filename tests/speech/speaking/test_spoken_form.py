"""No figure or sign is lost or invented: the words are read back, by code of the test's own."""

import random
import re
import unicodedata
from collections import Counter
from decimal import Decimal

from speech.speaking.pronouncing import pronounced

SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
SMALL += " sixteen seventeen eighteen nineteen"
TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
VALUES = {word: n for n, word in enumerate(SMALL.split())}
VALUES |= {word: 10 * n for n, word in enumerate(TENS.split(), 2)}
ORDINALS = {"first": 1, "second": 2, "third": 3, "fifth": 5, "eighth": 8, "ninth": 9, "twelfth": 12}
ORDINALS |= {re.sub("y$", "ie", word) + "th": n for word, n in VALUES.items()} | {"half": 2, "quarter": 4}
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
SIGNS = {"<": "less than", ">": "greater than", "≤": "less than", "≥": "greater than", "−": "minus",
         "✓": "tick", "✗": "cross", "→": "right arrow", "%": "percent", "+": "plus",
         "°": "degree"}  # fmt: skip
JOINTS = [" ", " ", " ", "", "", "-", "–", " - ", "/", ":", ".", ",", ", ", " x ", "'"]
OTHERS = [
    "mg",
    "ml",
    "g",
    "m",
    "kg",
    "$",
    "€",
    "£",
    "am",
    "Take",
    "Lot",
    "JAN",
    "May",
    "Oct",
    "½",
    "¾",
    "²",
    *SIGNS,
]


def figures(text):
    """How often each of 1 to 9 is printed or said. A month counts as its number."""
    text = re.sub("[½¾²]", lambda m: f" {unicodedata.normalize('NFKD', m[0])} ", text).lower()
    text = re.sub(r"\ba (?=half|third|quarter)|(?<!\ba )\b(?=half an? )", "one ", text)
    text = re.sub(r"\band ([a-z-]+) seconds?", r"\1", text)
    numbers = re.findall("[0-9]+", text)
    for word in re.findall("[a-z]+", text):
        month = next((n for n, name in enumerate(MONTHS, 1) if word.startswith(name)), 0)
        numbers.append(str(VALUES.get(word) or ORDINALS.get(word.removesuffix("s")) or month))
    return Counter("".join(numbers).replace("0", ""))


def random_caption(rng):
    caption = ""
    for _ in range(rng.randint(1, 7)):
        number = rng.choice(
            [str(rng.randrange(10 ** rng.choice([1, 1, 2, 2, 3, 3, 4, 8]))), "05", "000", "2027"]
        )
        part = number if rng.random() < 0.65 else rng.choice(OTHERS)
        caption += " " * (caption[-1:].isalpha() and part[0].isalpha()) + part + rng.choice(JOINTS)
    return caption


def test_no_figure_or_sign_is_lost_or_invented():
    rng = random.Random(22)
    for _ in range(2500):
        caption = random_caption(rng)
        words = pronounced(caption, "en")
        assert figures(words) == figures(caption), (caption, words)
        assert not re.search(r"[<>\[\]]", words)
        for name in set(SIGNS.values()):
            printed = sum(caption.count(sign) for sign in SIGNS if SIGNS[sign] == name)
            dashes = len(re.findall("[-–]", caption)) if name == "minus" else 0
            if not re.search("->|<-|[+]/-", caption):  # each of these is one symbol
                assert printed <= words.count(name) <= printed + dashes, (caption, words)


def value_of(words):
    whole, _, decimals = words.partition(" point ")
    total = group = 0
    for word in re.findall("[a-z]+", whole):
        if word in ("thousand", "million"):
            total, group = total + group * (1000 if word == "thousand" else 10**6), 0
        else:
            group = group * 100 if word == "hundred" else group + VALUES.get(word, 0)
    places = "".join(str(VALUES[word]) for word in decimals.split() if word in VALUES)
    return Decimal(f"{total + group}.{places}0") * (-1 if "minus" in whole else 1)


def test_an_amount_keeps_its_value_in_every_custom():
    rng = random.Random(22)
    for _ in range(200):
        value = Decimal(rng.randrange(10 ** rng.randint(1, 11))).scaleb(-2) * rng.choice([1, -1])
        english = f"{value:,.2f}"
        indian = re.sub(r"(?<=\d)(?=(\d\d)*\d{3}\.)", ",", f"{value:.2f}")
        others = [english.translate(str.maketrans(",.", marks)) for marks in (".,", " ,", "'.", "\u202f.")]
        for printed in (english, indian, *others):
            assert value_of(pronounced(f"Net {printed} kg", "en")) == value, printed
