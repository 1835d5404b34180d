"""Chooses the rules for a language, and joins what they say of a caption."""

import re
import unicodedata
from functools import lru_cache

from speech.speaking.spoken_form import dates, figures, signs
from speech.speaking.spoken_form.amounts import Amounts
from speech.speaking.spoken_form.symbols import Symbols
from speech.speaking.spoken_form.tokens import (
    NUMERIC,
    CompiledRule,
    Kind,
    Match,
    Rule,
    Said,
    Token,
    tokens_of,
)
from speech.vocabulary import english_vocabulary

_KNOWN_TO_EVERY_VOICE = "$€£¥¢₹°%+=&@#*/_~±×÷§"
_LOOK_ALIKES = str.maketrans({"µ": "μ", "℃": "°C", "℉": "°F", "˚": "°", "∕": "/", "ℓ": "l"})
_WORD: Rule = (r"[^\W\d_²³¹¼-¾⁰-₉⅐-ↂ①-⓿]+", lambda match: Said(Kind.WORD, match[0]))
_ITEM_MARK = re.compile(r"[←-⇿■-◿☐-☒✅✓-✘❌➔-➾⬅-⬇]|\[[ xX]\]")
_RUN = r"(?s)(.)\1*"


def _plain(character: str) -> str:
    if (digit := unicodedata.decimal(character, None)) is not None:
        return str(digit)
    if unicodedata.category(character) == "Cf" or character in "\ufe0e\ufe0f":
        return ""
    sized = unicodedata.decomposition(character).startswith(("<wide>", "<small>", "<square>"))
    return (
        unicodedata.normalize("NFKC", character) if sized and character not in "，。：；！？" else character
    )


def _plain_characters(caption: str) -> str:
    """Each character in the one form that the rules know."""
    caption = "".join(map(_plain, unicodedata.normalize("NFC", caption))).translate(_LOOK_ALIKES)
    return re.sub(r"[°º] ?(?=[CF]\b)", "°", re.sub(r"[ \t]+", " ", caption))


def _english_rules(symbols: Symbols) -> list[Rule]:
    """The first that fits takes the token."""
    amounts = Amounts(symbols)
    return [
        *symbols.rules(),
        *figures.LABELLED,
        *dates.RULES,
        *amounts.rules_with_units(),
        *figures.RULES,
        *amounts.plain_rules(),
        *figures.LEFT_OVER,
        *signs.RULES,
        _WORD,
        (_RUN, symbols.said),
    ]


def _other_rules(symbols: Symbols, own: Symbols) -> list[Rule]:
    """The voice has its own rules for numbers and common signs. Other symbols may have to be English."""

    def symbol(match: Match) -> Said:
        left = match[0][0] in _KNOWN_TO_EVERY_VOICE and match[0][0] not in own.words
        return Said(Kind.WORD, match[0]) if left else symbols.said(match)

    minus: Rule = (r"(?<![\w.,)%°])(?<![0-9] )[-–](?=[0-9])", lambda _: Said(Kind.SYMBOL, symbols.name("−")))
    return [*symbols.rules(), minus, (r"[^\W_]+", _WORD[1]), (_RUN, symbol)]


@lru_cache(maxsize=4)
def _rules(english: bool, own: tuple[tuple[str, str], ...]) -> tuple[Symbols, list[CompiledRule]]:
    symbols = Symbols({**english_vocabulary().symbols, **dict(own)})
    rules = _english_rules(symbols) if english else _other_rules(symbols, Symbols(dict(own)))
    return symbols, [(re.compile(pattern), say) for pattern, say in rules]


def _pauses_between_marked_items(tokens: list[Token]) -> set[int]:
    """Or "☑ Milk ☐ Nuts" would be heard as "Milk not ticked". Marks follow their items if one comes last."""
    marks = [index for index, token in enumerate(tokens) if _ITEM_MARK.fullmatch(token.text)]
    trailing = bool(marks) and not any(token.text[0].isalnum() for token in tokens[marks[-1] + 1 :])
    return {index + trailing for index in marks} if len(marks) > 1 else set()


def in_words(caption: str, english: bool, own_symbols: tuple[tuple[str, str], ...]) -> str:
    """One sentence, with what a voice would drop or get wrong put into words."""
    symbols, rules = _rules(english, own_symbols)
    tokens = list(tokens_of(_plain_characters(caption), rules))
    pauses = _pauses_between_marked_items(tokens)
    text, reworded_before = "", False
    for index, token in enumerate(tokens):
        words = signs.sign_words(tokens, index, symbols) if token.kind is Kind.SIGN else token.said.words
        reworded = words != token.text
        if index and token.kind in NUMERIC and tokens[index - 1].kind in NUMERIC:
            text += ", "  # or "20" and "5 mg" would be heard as twenty-five
        elif index in pauses and text[-1:].isalnum() and words[:1].isalnum():
            text += ", "
        elif words[:1] in (",", ".", ";", ":", "!", "?") and (
            reworded or reworded_before or not token.spaced
        ):
            text = text.rstrip(" ,")
        elif token.spaced or (
            (reworded or reworded_before) and text[-1:] not in '("“‘-' and words[:1] not in ')"”’-'
        ):
            text += " "
        text, reworded_before = text + words, reworded
    return " ".join(text.split()).strip(", ") + "," * caption.rstrip().endswith(",")
