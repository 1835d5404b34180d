"""What is known of a picture, before any of it is put into words."""

from dataclasses import dataclass

from app.telling.code_words import guards_secret
from app.telling.identity import Identity
from app.telling.page_words import running_text
from app.telling.secrets import without_secrets
from app.telling.statements import Statement
from speech.vocabulary import english_vocabulary
from vision.reading.page import Page


@dataclass(frozen=True)
class Findings:
    identity: Identity = Identity()  # noqa: RUF009 (it is frozen)
    page: Page = Page()  # noqa: RUF009
    description: str | None = None
    """What the vision model said."""
    begun: tuple[Statement, ...] = ()
    """What was spoken while the page was still being read."""

    @property
    def holds_secret(self) -> bool:
        secrets = without_secrets(running_text(self.page, english_vocabulary()), "")[1]
        return bool(secrets) or any(map(guards_secret, self.page.code_texts))
