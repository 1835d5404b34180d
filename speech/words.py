"""Text as the words by which it is compared."""

import unicodedata


def plain_words(text: str) -> str:
    """Return `text` in lower case with no punctuation, the form in which phrases are compared."""
    text = unicodedata.normalize("NFC", text).lower().replace("’", "'")
    kept = (c if c == "'" or unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return " ".join("".join(kept).split())
