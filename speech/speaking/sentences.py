"""Divides a reply into pieces that are synthesised one at a time."""

import re

# Piper's memory and its wait before a piece both grow with the piece: about 0.9 MB and 7 ms a character.
MAX_CHARACTERS = 70
_MAX_OPENING_CHARACTERS = 40  # the user waits for the first piece, so it ends at a clause if it can
_LEAST_CHARACTERS = 12
_SENTENCE_END = re.compile(r"(?<=[.!?…؟।])\s+|(?<=[.!?…][\"”’)])\s+|(?<=[。！？])|\n")
_ABBREVIATION = re.compile(r"(\b(Mr|Mrs|Ms|Dr|Prof|St|Mt|vs)|(?<![\w'’])[^\W\d])\.$")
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
    sentences: list[str] = []
    for part in _SENTENCE_END.split(text):
        words = " ".join(part.split())
        if sentences and _ABBREVIATION.search(sentences[-1][-8:]):
            sentences[-1] += f" {words}"
        elif words:
            sentences.append(words)
    return sentences


def _last_break(kind: re.Pattern[str], text: str, limit: int) -> int:
    """Where the last such break within the limit ends, or 0. It leaves no scrap on either side."""
    ends = (found.end() for found in kind.finditer(text, 0, limit))
    return max((end for end in ends if _LEAST_CHARACTERS <= end <= len(text) - _LEAST_CHARACTERS), default=0)
