"""Divides a reply into pieces that are synthesised one at a time."""

import re

# Piper's memory and its wait before a piece both grow with the piece: about 0.9 MB and 7 ms a character.
MAX_CHARACTERS = 70
_MAX_OPENING_CHARACTERS = 40  # the user waits for the first piece, so it ends at a clause if it can
_LEAST_CHARACTERS = 12
_SENTENCE_END = re.compile(r"(?<=[.!?…؟।])\s+|(?<=[.!?…][\"”’)])\s+|(?<=[。！？])|\n")
# A point after a title or an initial ends no sentence. Nor does one between a short word and its figures.
_ABBREVIATION = re.compile(r"(\b(Mr|Mrs|Ms|Dr|Prof|St|Mt|vs|(?i:exp|fl))|(?<![\w'’])[^\W\d])\.$")
_BEFORE_FIGURES = re.compile(
    r"(?i)\b(jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|rs|tel|ref|max|min|approx|ca|wt|vol|mfg|mfd)\.$"
)
_CLAUSE_END = re.compile(r"[,;:—]\s|[，、；：]")
# A pause before one of these sounds meant.
_PHRASE_START = re.compile(r"\s(?=(and|or|but|that|which|with|for|from|if|when|to|in|on|at|before|after)\s)")
_SPACE = re.compile(r"\s")


def pieces_of(text: str, opening: bool = True) -> list[str]:
    """The sentences of `text`, with long ones divided where a speaker would draw breath."""
    pieces: list[str] = []
    for rest in sentences_of(text):
        if opening and not pieces and len(rest) > _MAX_OPENING_CHARACTERS:
            end = _last_break(_CLAUSE_END, rest, _MAX_OPENING_CHARACTERS)
            pieces, rest = ([rest[:end].strip()], rest[end:]) if end else (pieces, rest)
        while len(rest) > MAX_CHARACTERS:
            ends = (_last_break(kind, rest, MAX_CHARACTERS) for kind in (_CLAUSE_END, _PHRASE_START, _SPACE))
            end = next(filter(None, ends), MAX_CHARACTERS)
            pieces.append(rest[:end].strip())
            rest = rest[end:]
        pieces.append(rest.strip())
    return [piece for piece in pieces if piece.strip(" .,;:!?…")]


def sentences_of(text: str) -> list[str]:
    return [" ".join(text[start:end].split()) for start, end in sentence_spans(text)]


def sentence_spans(text: str) -> list[tuple[int, int]]:
    """Where each sentence starts and ends, without the space around it. A line's end always ends one."""
    spans, start = [], 0
    for end, after in [*(gap.span() for gap in _SENTENCE_END.finditer(text)), (len(text), len(text))]:
        if after < len(text) and "\n" not in text[end:after] and _goes_on(text[start:end][-8:], text[after]):
            continue
        if words := text[start:end].strip():
            first = text.index(words, start)
            spans.append((first, first + len(words)))
        start = after
    return spans


def _goes_on(ending: str, following: str) -> bool:
    return bool(_ABBREVIATION.search(ending) or (following.isdecimal() and _BEFORE_FIGURES.search(ending)))


def _last_break(kind: re.Pattern[str], text: str, limit: int) -> int:
    """Where the last such break within the limit ends, or 0. It leaves no scrap on either side."""
    ends = (found.end() for found in kind.finditer(text, 0, limit))
    return max((end for end in ends if _LEAST_CHARACTERS <= end <= len(text) - _LEAST_CHARACTERS), default=0)
