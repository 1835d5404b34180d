"""Reads the parts of a vocabulary file. A mistake raises ValueError, which names it and the remedy."""

from typing import Any

from speech.commands import SPOKEN_COMMANDS
from speech.understanding import CONTAINS, Wording
from speech.words import plain_words

PHRASE_LISTS = ("before_command", "after_command", "name_openings", "everyday_names")
WORD_LISTS = ("decoys", "name_words")
TEMPLATE_TABLES = ("requests", "addressed_requests")


def letters_in(table: dict[str, Any]) -> dict[str, tuple[str, ...]]:
    words = words_in(table, "letters", 'a = "a anton"')
    return {letter: tuple(plain_words(said).split()) for letter, said in words.items()}


def wording_in(table: dict[str, Any], inherited: Wording) -> Wording:
    templates = []
    for key in TEMPLATE_TABLES:
        section = checked_section(table.get(key, {}), f"[{key}]", (*SPOKEN_COMMANDS, CONTAINS))
        own = {name: tuple(_written_texts(value, f"{key}.{name}")) for name, value in section.items()}
        templates.append({**getattr(inherited, key), **own})
    rules = words_in(table, "rules", 'this = "das | dies"')
    written = words_in(table, "spellings", 'color = "colour"')
    spellings = {plain_words(word): plain_words(read_as) for word, read_as in written.items()}
    requests, addressed = templates
    return Wording(requests, addressed, {**inherited.rules, **rules}, {**inherited.spellings, **spellings})


def lists_in(table: dict[str, Any]) -> dict[str, Any]:
    words = {key: " ".join(plain_texts(table[key], key)).split() for key in WORD_LISTS if key in table}
    listed = {key: table[key] for key in PHRASE_LISTS if key in table}
    phrases = {
        key: plain_texts(each.split(",") if isinstance(each, str) else each, key)
        for key, each in listed.items()
    }
    return {key: tuple(filter(None, texts)) for key, texts in (words | phrases).items()}


def checked_section(table: object, name: str, known_keys: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"{name} must be a table. Put {name} on a line of its own.")
    for key in table:
        if key not in known_keys:
            raise ValueError(f"{name} has the unknown key {key!r}. Correct its spelling, or remove it.")
    return table


def plain_texts(value: object, key: str) -> list[str]:
    return [plain_words(text) for text in _written_texts(value, key)]


def _written_texts(value: object, key: str) -> list[str]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise ValueError(f"{key} must be text in quotes, or a list of such.")
    return texts


def words_in(table: dict[str, Any], section: str, example: str) -> dict[str, str]:
    words = table.get(section, {})
    if not isinstance(words, dict) or not all(isinstance(word, str) for word in words.values()):
        raise ValueError(f"[{section}] must be a table of texts in quotes, such as {example}.")
    return words
