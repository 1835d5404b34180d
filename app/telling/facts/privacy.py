"""Takes secrets off a page before anything is chosen from it, since a fact is quoted without its label."""

from collections.abc import Callable
from dataclasses import replace

from app.telling.code_words import guards_secret
from app.telling.facts.rows import rows_of
from app.telling.page_words import running_text
from app.telling.secrets import without_secrets
from speech.vocabulary import Vocabulary
from vision.reading.page import Block, Cell, Line, Page, TableRow, Word

_PUNCTUATION = ".,:;="


def may_be_all_secret(page: Page) -> bool:
    """Beside a Wi-Fi code, a misread password would escape any search for it."""
    return any(map(guards_secret, page.code_texts))


def is_secret_label(about: str, page: Page) -> bool:
    return may_be_all_secret(page) or bool(without_secrets(f"{about}: x", "")[1])


def without_secret_words(page: Page, vocabulary: Vocabulary) -> Page:
    texts = [running_text(page, vocabulary), *(" ".join(row.text.split()) for row in rows_of(page))]
    labelled = [secret for text in texts for secret in without_secrets(text, "")[1]]
    secrets = {
        word.strip(_PUNCTUATION)
        for secret in labelled
        for word in secret.removeprefix(without_secrets(secret, "")[0]).split()
    } - {""}
    if not secrets:
        return page

    def hidden(word: Word) -> Word:
        is_secret = word.text.strip(_PUNCTUATION) in secrets or any(word.text.endswith(s) for s in labelled)
        is_secret |= any(
            word.text.strip(_PUNCTUATION).endswith(f"{mark}{s}") for s in secrets for mark in ":="
        )
        return replace(word, text=vocabulary.reply("answer_held_back")) if is_secret else word

    return replace(page, blocks=tuple(_changed(block, hidden) for block in page.blocks))


def _changed(block: Block, change: Callable[[Word], Word]) -> Block:
    def lines(old: tuple[Line, ...]) -> tuple[Line, ...]:
        return tuple(replace(line, words=tuple(map(change, line.words))) for line in old)

    def cells(row: TableRow) -> TableRow:
        return tuple(Cell(lines(cell.lines)) for cell in row)

    heading = block.heading and cells(block.heading)
    return replace(block, lines=lines(block.lines), rows=tuple(map(cells, block.rows)), heading=heading)
