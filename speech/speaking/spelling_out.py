"""Spells a text, for "spell that"."""

import re
import unicodedata

from speech.speaking.spoken_form.symbols import Symbols
from speech.vocabulary import Vocabulary, english_vocabulary


def spelt(text: str, vocabulary: Vocabulary) -> str:
    """A caption that gives `text` character by character, such as "capital A, B, 7, dash, 2"."""
    symbols = Symbols({**english_vocabulary().symbols, **vocabulary.symbols})
    words = []
    for word in unicodedata.normalize("NFC", text).split():
        case_matters = _case_matters(word)
        names = [_name(character, case_matters, symbols, vocabulary) for character in word]
        words.append(", ".join(filter(None, names)))
    return f", {vocabulary.reply('spelt_space')}, ".join(filter(None, words))


def _case_matters(word: str) -> bool:
    """As in a password. "Paris" and "EXIT" are the same words in any case."""
    ordinary = re.fullmatch(r"\W*[^\W\d_]+(?:['’]s)?\W*", word) and word.lstrip("(\"“'")[1:].islower()
    return word not in (word.lower(), word.upper()) and not ordinary


def _name(character: str, case_matters: bool, symbols: Symbols, vocabulary: Vocabulary) -> str:
    if case_matters and character.isupper():
        return vocabulary.reply("spelt_capital", letter=character)
    if character.isalnum():
        return character.upper() if character.isascii() else character
    return symbols.name(character) or unicodedata.name(character, "").lower()
