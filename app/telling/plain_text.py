"""Makes what users and labels wrote safe to show and speak."""

import unicodedata

SENTENCE_ENDS = ".!?…。！？"


def one_line(text: str) -> str:
    """Text that is safe to print or speak: single spaces, and no control characters."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text).split())


def finished(text: str) -> str:
    """A clause as a sentence."""
    return text[:1].upper() + text[1:] + ("" if text[-1:] in SENTENCE_ENDS else ".")
