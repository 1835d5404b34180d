"""From a sentence to a request, by a vocabulary's templates."""

import functools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from speech.request import Request
from speech.templates import ANY, NAME, Progress, Templates, words_of
from speech.words import plain_words

CONTAINS = "contains"
"""Templates of this name are a `lookup` that asks whether, and not how much."""
_REMEMBERED = 256  # beginnings of sentences; one search meets a few dozen
_PUNCTUATION = ' ,.;:!?¿¡"“”„«»…'
_WRITTEN_WORD = re.compile(r"(?:[^\s,]|(?<=\d),(?=\d))+")


@dataclass(frozen=True)
class Wording:
    """How requests are put in one language. assets/vocabularies/en/requests.toml explains each part."""

    requests: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    addressed_requests: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    rules: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)


class Beginnings:
    """Tells an engine which half-spelt texts are worth following."""

    def __init__(self, templates: Templates, spellings: Mapping[str, str]) -> None:
        self._templates, self._spellings = templates, spellings
        self._progress = functools.lru_cache(_REMEMBERED)(self._progress_after)
        self._next = functools.lru_cache(_REMEMBERED)(self._words_after)

    def allow(self, words: str) -> bool:
        """Whether these plain words, of which the last may be unfinished, can become a whole template."""
        whole, _, last = words.rpartition(" ")
        following = self._next(whole)
        return following is None or f" {last}" in following

    def are_whole(self, words: str) -> bool:
        return "" in self._templates.next_words(self._progress(words))

    def _progress_after(self, words: str) -> Progress:
        if not words:
            return self._templates.start
        before, _, last = words.rpartition(" ")
        progress = self._progress(before)
        for word in self._spellings.get(last, last).split():
            progress = self._templates.advance(progress, word, 0)
        return progress

    def _words_after(self, words: str) -> str | None:
        """Each word that may follow, after a space; or None if any may."""
        following = self._templates.next_words(self._progress(words))
        if NAME in following or ANY in following:
            return None
        others = (word for word, read_as in self._spellings.items() if read_as.partition(" ")[0] in following)
        return "".join(f" {word}" for word in (*following, *others))


class Understanding:
    """Raises ValueError for a template that is badly formed."""

    def __init__(self, wording: Wording, everyday_names: Iterable[str] = ()) -> None:
        self._spellings = wording.spellings
        rules = {"opening": "", "closing": "", "name": "encircle", "greeting": "", **wording.rules}
        rules["everyday_name"] = "|".join(everyday_names) or NAME
        self._overheard, self._addressed = (
            Templates(
                [(name, each) for name, templates in table.items() for each in templates],
                rules,
                "[[<greeting>] <name>] [<opening>]",
                "[<closing>]",
            )
            for table in (wording.requests, wording.addressed_requests)
        )
        call_rules = {"name_at_end": "<name>", **rules, "skipped_words": ""}
        calls = ("[<greeting>] <name> [{...}]", "{...} <name_at_end>")
        self._calls = Templates([("", each) for each in calls], call_rules)
        self._listed = words_of(rules, "listed_words")
        self.requests = Beginnings(self._overheard, self._spellings)
        self.calls = Beginnings(Templates([("", "[<greeting>] <name>")], call_rules), self._spellings)

    def after_name(self, text: str) -> str | None:
        """What is left of `text` without Encircle's name, or None if that is at neither end of it."""
        words, spans = self._words(text)
        match = self._calls.match(words)
        return None if match is None else _written(text, spans, match.about, keep="?")

    def lists(self, about: str) -> bool:
        """Whether requests are often about these words, such as "peanuts" or "start button"."""
        return not about or self._listed.issuperset(self._words(about)[0])

    def request(self, text: str, addressed: bool) -> Request | None:
        words, spans = self._words(text)
        match = self._overheard.match(words)
        if addressed and (other := self._addressed.match(words)) and (not match or other.cost < match.cost):
            match = other
        if match is None:
            return Request("question", text.strip()) if addressed and words and "?" in text else None
        about = _written(text, spans, match.about)
        if match.meaning == "question":
            return Request("question", about or text.strip())
        if match.meaning == CONTAINS:
            return Request("lookup", about, whether=True)
        return Request(match.meaning, about)

    def _words(self, text: str) -> tuple[list[str], list[tuple[int, int]]]:
        """The words as templates spell them, and where each is written. A lone "+" or "#" is a word too."""
        words, spans = [], []
        for written in _WRITTEN_WORD.finditer(text):
            for plain in (plain_words(written[0]) or written[0].strip(_PUNCTUATION)).split():
                for word in self._spellings.get(plain, plain).split():
                    words.append(word)
                    spans.append(written.span())
        return words, spans


def _written(text: str, spans: list[tuple[int, int]], places: tuple[int, ...], keep: str = "") -> str:
    if not places:
        return ""
    return text[spans[places[0]][0] : spans[places[-1]][1]].strip(_PUNCTUATION.replace(keep, ""))
