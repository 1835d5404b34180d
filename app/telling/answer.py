"""What was found in a picture, and what is said of it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from app.telling.findings import Findings
    from app.telling.statements import Statement

Row = dict[str, str | bool | list[str] | None]
_NOT_PRINTED = ("notice", "kind", "parts", "statements")
_SIGN_IN_KEY = re.compile(r"(?is)^(otpauth[\w-]*:.*?[?&](?:secret|data)=)[^&]*")


@dataclass(frozen=True)
class Answer:
    """The fields of `encircle tell --json`, and a `notice` if the library or the vision model failed."""

    object: str | None = None
    maybe: str | None = None
    guess: str | None = None
    text: str | None = None
    codes: tuple[str, ...] = ()
    say: str = ""
    about: str | None = None
    """The taught description of `object`."""
    description: str | None = None
    """What the optional vision model said."""
    notice: str | None = None
    colour: str | None = None
    unread: bool = False
    """Whether there is text that could not be read, or not surely."""
    more: tuple[str, ...] = ()
    """What "go on" speaks after `say`, a part each time."""
    kind: str | None = None
    """What sort of thing it is, when there is no `guess`."""
    parts: Findings | None = field(default=None, repr=False, compare=False)
    """What `say` and `more` were made from, so that another request needs no second reading."""
    statements: tuple[Statement, ...] = field(default=(), repr=False, compare=False)

    def row(self) -> Row:
        row = {key: value for key, value in vars(self).items() if key not in _NOT_PRINTED}
        return {**row, "codes": list(self.codes), "more": list(self.more)}

    def stored_row(self) -> Row:
        """As `row`, without a secret in spoken form, or the key that makes one-time passwords."""
        secret = self.parts is not None and self.parts.holds_secret
        codes = [_SIGN_IN_KEY.sub(r"\1", code) for code in self.codes]
        text = None if codes != list(self.codes) else self.text  # the key is often printed by its code
        return {**self.row(), "text": text, "codes": codes, "more": [] if secret else list(self.more)}
