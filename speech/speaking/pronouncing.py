"""Turns a caption into what is to be said, and keeps from the voice what it could only spell out."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import groupby, pairwise

from speech.speaking.replies import Piece, Sounding
from speech.speaking.sentences import pieces_of, sentence_spans
from speech.speaking.speech import plain_text
from speech.speaking.spoken_form.saying import in_words
from speech.vocabulary import Vocabulary

# The languages that are written in each script besides Latin, by the first word of Unicode's names.
_LANGUAGES = {
    "CYRILLIC": "ru uk bg sr be mk kk ky mn tt ba", "ARABIC": "ar fa ur ps sd ug",
    "GREEK": "el grc", "HEBREW": "he yi", "HANGUL": "ko", "THAI": "th", "CJK": "zh cmn yue ja ko",
    "HIRAGANA": "ja", "KATAKANA": "ja", "BENGALI": "bn as", "TAMIL": "ta", "TELUGU": "te", "GUJARATI": "gu",
    "GURMUKHI": "pa", "KANNADA": "kn", "MALAYALAM": "ml", "SINHALA": "si", "ORIYA": "or", "ARMENIAN": "hy",
    "GEORGIAN": "ka", "ETHIOPIC": "am ti", "MYANMAR": "my", "KHMER": "km", "LAO": "lo",
    "DEVANAGARI": "hi mr ne kok",
}  # fmt: skip
_ENGLISH_NAMES = {
    "CJK": "Chinese or Japanese", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean",
}  # fmt: skip
_LAST_COMMON_LATIN = "\u017f"  # voices of other languages spell out later letters by their code numbers


def _foreign_script(character: str, language: str) -> str | None:
    """The script of a letter, if the voice of `language` does not have it."""
    if unicodedata.category(character)[0] not in "LM":
        return None
    script = re.split("[ -]", unicodedata.name(character, "LATIN"))[0]
    return script if script in _LANGUAGES and language not in _LANGUAGES[script].split() else None


def _sayable(character: str, language: str) -> str:
    if character > _LAST_COMMON_LATIN and language != "vi" and "LATIN" in unicodedata.name(character, ""):
        base = unicodedata.normalize("NFKD", character)
        return "".join(letter for letter in base if letter <= _LAST_COMMON_LATIN)
    return character


def _without_foreign_words(text: str, language: str) -> str:
    """Each run of words in a script that the voice lacks, with the numbers among them, becomes one remark."""
    words = text.split()
    scripts = [next(filter(None, (_foreign_script(c, language) for c in word)), None) for word in words]
    lettered = [index for index, word in enumerate(words) if any(map(str.isalpha, word))]
    for before, after in pairwise(lettered):
        if scripts[before] and scripts[after]:
            scripts[before:after] = [scripts[before]] * (after - before)
    said = []
    for foreign, group in groupby(zip(words, scripts, strict=True), key=lambda pair: bool(pair[1])):
        run = list(group)
        if not foreign:
            said += [word for word, _ in run]
            continue
        script, end = str(run[0][1]), "." if run[-1][0][-1] in ".!?。" else ","
        name = _ENGLISH_NAMES.get(script, script.title())
        said.append(f"{name} writing that this voice cannot pronounce{end}" if language == "en" else "…")
    return " ".join(said)


def pronounced(text: str, language: str, symbols: Mapping[str, str] | None = None) -> str:
    """A sentence as a voice of `language`, such as "en-GB", should be given it.

    Prices, dates, doses and telephone numbers are put into words in English. Other languages' voices have
    their own rules for those. `symbols` outrank the shipped words for them.
    """
    language = re.split("[-_]", language.lower())[0]
    text = plain_text(in_words(text, language == "en", tuple((symbols or {}).items())))
    text = "".join(_sayable(character, language) for character in text)
    return _without_foreign_words(text, language)


def pieces_to_say(caption: str, vocabulary: Vocabulary) -> list[Piece]:
    """All that the synthesiser is given for a caption. No rule reaches over the end of a line."""
    pieces: list[Piece] = []
    spans = sentence_spans(caption)
    for span in spans:
        place = Sounding(caption, *span)
        words = pronounced(place.sentence, vocabulary.language, vocabulary.symbols)
        if span != spans[-1] and words[-1:].isalnum():
            words += "."
        parts = pieces_of(words, opening=not pieces)
        pieces += (Piece(part, place, count == len(parts)) for count, part in enumerate(parts, 1))
    return pieces
