"""Rewrites numbers that are written in words as digits, so that they can be compared with print."""

import re
from functools import cache

_SCALES = {"hundred": 100, "thousand": 1000, "million": 10**6}
_FRACTIONS = {"½": ".5", "¼": ".25", "¾": ".75", "1/2": ".5", "1/4": ".25", "3/4": ".75"}
_FRACTION = re.compile(rf"(?<![\d/])(?:(\d)(?: |(?!\d)))?({'|'.join(_FRACTIONS)})(?![\d/])")
_ENGLISH_PHRASES = (
    (r"\b(?:a|one)[ -]quarter(?: of an?)?\b", "0.25"),
    (r"(?<=\d) and a half\b", ".5"),
    (r"\b(?:a |one[ -])?half(?: of)?(?: an?)?\b", "0.5"),
    (r"\bonce\b(?! (?:open|you|it|the))", "1 times"),
    (r"\btwice\b", "2 times"),
    (r"\bthrice\b", "3 times"),
    (r"\ba (?:couple|pair) of\b", "2"),
    (r"\ba dozen\b", "12"),
    (r"\ba single\b", "1"),
)
_PRONOUN_ONE = r"(?<!this )(?<!that )(?<!the )(?<!which )(?<!\bno )(?<!other )"


def with_digits(text: str, language: str) -> str:
    """`text` is in lower case. In other languages than English, only single words up to 100 are known."""
    text = _FRACTION.sub(lambda found: (found[1] or "0") + _FRACTIONS[found[2]], text)
    if language != "en":
        words = _words_up_to_100(language)
        return re.sub(r"[^\W\d]+(?:-[^\W\d]+)*", lambda found: str(words.get(found[0], found[0])), text)
    text = _english_number().sub(lambda found: _english_digits(found[0]), text)
    for phrase, digits in _ENGLISH_PHRASES:
        text = re.sub(phrase, digits, text)
    return text


@cache
def _words_up_to_100(language: str) -> dict[str, int]:
    from num2words import num2words

    try:  # "one" is left out, as in many languages it is also the article
        return {num2words(number, lang=language): number for number in range(2, 101)}
    except NotImplementedError:
        return {}


@cache
def _english_words() -> tuple[dict[str, int], dict[str, int]]:
    from num2words import num2words

    cardinals = {num2words(number): number for number in (*range(20), *range(20, 100, 10))}
    return cardinals, {num2words(day, to="ordinal"): day for day in (*range(1, 21), 30)}


@cache
def _english_number() -> re.Pattern[str]:
    cardinals, ordinals = _english_words()
    word = rf"(?:{'|'.join([*cardinals, *_SCALES])})\b"
    joint = r"(?:(?<=hundred) and |(?<=thousand) and | point |[ -])"
    ordinal = rf"(?:(?:twenty|thirty)[ -])?(?:{'|'.join(ordinals)})\b"
    first = rf"(?:a (?=hundred|thousand))?(?:{_PRONOUN_ONE}|(?!one\b)){word}"
    return re.compile(rf"\b(?:{ordinal}|{first}(?:{joint}(?!{ordinal}){word})*)")


def _english_digits(phrase: str) -> str:
    cardinals, ordinals = _english_words()
    whole, _, decimals = phrase.partition(" point ")
    words = [word for word in re.split("[ -]", whole) if word not in ("a", "and")]
    if words[-1] in ordinals:
        return f"{sum((cardinals | ordinals)[word] for word in words)}th"
    groups = [0]
    for index, word in enumerate(words):
        if scale := _SCALES.get(word):
            groups[-1] += (groups[-1] % scale or 1) * scale - groups[-1] % scale
        elif index and groups[-1] % (10 if cardinals[word] < 10 else 100):
            groups.append(cardinals[word])
        else:
            groups[-1] += cardinals[word]
    if decimals:
        return f"{groups[-1]}." + "".join(str(cardinals.get(word, "")) for word in re.split("[ -]", decimals))
    if len(groups) == 2 and 10 <= groups[1] < 100:  # "twenty twenty-seven" is a year, "three fifty" a price
        return f"{groups[0]}{'' if groups[0] in (19, 20) else '.'}{groups[1]}"
    return " ".join(map(str, groups))
