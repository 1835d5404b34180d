"""Reads the scripts that the network lacks, through Tesseract if it is installed with their languages."""

import ctypes
import locale
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from collections.abc import Sequence
from functools import cache

import cv2
import numpy as np

from vision.frame import Image
from vision.images import encode_image
from vision.reading.page import Trust
from vision.reading.transcription.strip_word import StripWord

# Tesseract's languages by script, as Unicode names it. Each is followed by its locale's code.
_SCRIPTS = {
    "CYRILLIC": "rus:ru ukr:uk bul:bg srp:sr bel:be mkd:mk kaz:kk mon:mn",
    "ARABIC": "ara:ar fas:fa urd:ur pus:ps",
    "DEVANAGARI": "hin:hi mar:mr nep:ne",
    "LATIN": "vie:vi",
    "HANGUL": "kor:ko",
    "THAI": "tha:th",
    "HEBREW": "heb:he",
    "GREEK": "ell:el",
    "BENGALI": "ben:bn",
    "TAMIL": "tam:ta",
    "TELUGU": "tel:te",
    "GUJARATI": "guj:gu",
    "GURMUKHI": "pan:pa",
    "KANNADA": "kan:kn",
    "MALAYALAM": "mal:ml",
    "ARMENIAN": "hye:hy",
    "GEORGIAN": "kat:ka",
    "ETHIOPIC": "amh:am",
}
_HOW_TO_ADD = {
    "linux": "install tesseract-ocr and a language, as in `sudo apt install tesseract-ocr-rus`",
    "darwin": "run `brew install tesseract tesseract-lang`",
    "win32": "install Tesseract with that language ticked, and put its folder on PATH",
}
_TIME_LIMIT_S = 30.0
_SURE, _LEGIBLE, _RIGHT_LANGUAGE = 80, 55, 78  # Tesseract's confidences, out of 100
_BEYOND_DOUBT = 92


def _run(*arguments: str, picture: bytes = b"") -> str:
    """What Tesseract prints, or nothing if it is missing or fails: the text then counts as unread."""
    if not (program := shutil.which("tesseract")):
        return ""
    one_thread = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            [program, *arguments], input=picture, capture_output=True, timeout=_TIME_LIMIT_S, env=one_thread
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace")


def _users_language() -> str:
    """Its two letters. The process's locale will not do: eSpeak sets that, and Windows spells it out."""
    if sys.platform == "win32":
        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    else:
        names = (os.environ.get(variable) for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
        name = next(filter(None, names), "")
    return re.split("[_.:@-]", name)[0]


@cache
def _languages() -> dict[str, str]:
    """The script of each language in use: one a script, and the user's own comes first."""
    installed, own = _run("--list-langs").split(), _users_language()
    chosen = []
    for script, names in _SCRIPTS.items():
        pairs = [name.split(":") for name in names.split() if name[:3] in installed]
        if pairs:
            language, code = min(pairs, key=lambda pair: pair[1] != own)
            chosen.append((code != own, language, script))
    return {language: script for _, language, script in sorted(chosen, key=lambda choice: choice[0])}


def installed_languages() -> tuple[str, ...]:
    """The installed Tesseract languages that Encircle uses."""
    return tuple(_languages())


def describe_tesseract() -> str:
    """One line on which further scripts can be read, and how to add more."""
    how = _HOW_TO_ADD.get(sys.platform, _HOW_TO_ADD["linux"])
    if languages := installed_languages():
        return f"Tesseract also reads {', '.join(languages)}. For another script, {how}."
    return f"Latin, Chinese and Japanese are read. For Cyrillic, Arabic, Hindi, Korean and others, {how}."


def _read(strips: Sequence[Image], language: str) -> list[list[tuple[StripWord, float]]]:
    """Each strip's words, in the order in which they are spoken, with their confidences."""
    pitch, margin = 2 * len(strips[0]), len(strips[0]) // 2
    page = np.full((pitch * len(strips), max(strip.shape[1] for strip in strips) + 2 * margin), 245, np.uint8)
    for index, strip in enumerate(strips):
        grey = cv2.cvtColor(strip, cv2.COLOR_BGR2GRAY)
        page[index * pitch + margin :, margin:][: len(grey), : grey.shape[1]] = grey
    options = "-l", language, "--psm", "6", "-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0"
    found: list[list[tuple[StripWord, float]]] = [[] for _ in strips]
    for row in _run("stdin", "stdout", *options, picture=encode_image(page, ".png")).splitlines()[1:]:
        fields = row.split("\t")
        if len(fields) == 12 and (text := "".join(c for c in fields[11].strip() if c.isprintable())):
            (left, top, width, height), confidence = map(int, fields[6:10]), float(fields[10])
            index = min((top + height // 2) // pitch, len(strips) - 1)
            start, end = ((x - margin) / strips[index].shape[1] for x in (left, left + width))
            trust = Trust((confidence >= _LEGIBLE) + (confidence >= _SURE))
            found[index].append((StripWord(text, trust, start, end), confidence))
    return found


def _fit(words: list[tuple[StripWord, float]], script: str) -> float:
    """Tesseract's confidence in the letters, if they are of the script and not plain Latin ones."""
    letters = [(c, confidence) for word, confidence in words for c in word.text if c.isalpha()]
    own = sum(not c.isascii() and unicodedata.name(c, "").startswith(script) for c, _ in letters)
    if own < max(2, (0.12 if script == "LATIN" else 0.6) * len(letters)):
        return 0.0
    # Letters that are read one by one, as Thai's are, get high marks on any print.
    scattered = sum(len(word.text) == 1 for word, _ in words) > 0.6 * len(words)
    confidences = [confidence for word, confidence in words for _ in word.text]
    return float(np.percentile(confidences, 15) if scattered else np.mean([c for _, c in letters]))


def _without_spaces(words: list[StripWord]) -> list[StripWord]:
    """Thai has no spaces between its words."""
    return (
        [StripWord("".join(word.text for word in words), min(word.trust for word in words))] if words else []
    )


def find_language(strips: Sequence[Image]) -> tuple[str, int] | None:
    """The installed language in which one of some strips of black print reads well, and which strip."""
    fits = {}
    for language, script in _languages().items():
        for index, words in enumerate(_read(strips, language)):
            fits[language, index] = _fit(words, script)
        if max(fits.values()) >= _BEYOND_DOUBT:
            break
    return max(fits, key=fits.__getitem__) if max(fits.values(), default=0) >= _RIGHT_LANGUAGE else None


def read_strips(strips: Sequence[Image], language: str) -> list[list[StripWord]]:
    """The words of strips of one height. One that does not read well in the language has none."""
    script = _languages()[language]
    read = [
        [word for word, _ in words] * (_fit(words, script) >= _RIGHT_LANGUAGE)
        for words in _read(strips, language)
    ]
    return list(map(_without_spaces, read)) if script == "THAI" else read
