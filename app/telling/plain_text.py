"""Makes what users and labels wrote safe to show and speak."""

import unicodedata


def one_line(text: str) -> str:
    """Text that is safe to print or speak: single spaces, and no control characters."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text).split())
