"""Sentence templates, followed one word at a time.

    (a|b) either    [a] optional    <rule> a named part    {a} what the request is about
    *  a name of a few words    ~  any small words, or none    ...  any words

The syntax is close to that of Home Assistant's hassil. That library judges only whole sentences, and the
speech engine must ask of every half-spelt word whether it can still become a request.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from speech.words import plain_words

SMALL, NAME, ANY = "~", "*", "..."
_MAX_NAME_WORDS = 4
_COST = {
    SMALL: 1,
    NAME: 2,
    ANY: 3,
}  # of a word, so that the template which spells out most of a sentence wins
_TOKEN = re.compile(r"<\w+>|\.\.\.|[][(){}|*~]|[^][(){}|*~<>.\s]+|\S")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


@dataclass(eq=False)
class _Step:
    """One word of a template, or with no word its end."""

    word: str
    following: list["_Step"] = field(default_factory=list)
    captured: bool = False
    meaning: str = ""
    order: int = 0


@dataclass(frozen=True)
class _Group:
    bracket: str
    choices: list[list["str | _Group"]]


@dataclass(frozen=True, order=True)
class Match:
    cost: int = 0
    order: int = 0
    meaning: str = ""
    about: tuple[int, ...] = ()
    """The places of the words that stood in braces."""


Progress = Mapping[_Step, Match]
"""The steps that may come next, each with the best way to it."""


def _parse(template: str) -> _Group:
    open_groups = [_Group("", [[]])]
    for token in _TOKEN.findall(template):
        group = open_groups[-1]
        if token in _CLOSERS:
            open_groups.append(_Group(token, [[]]))
            group.choices[-1].append(open_groups[-1])
        elif token == _CLOSERS.get(group.bracket):
            open_groups.pop()
        elif token in ")]}<>":
            raise ValueError(f"{template!r} has a {token} with no partner. Add that, or remove it.")
        elif token == "|":
            group.choices.append([])
        elif token in _COST or token.startswith("<"):
            group.choices[-1].append(token)
        else:
            group.choices[-1].extend(plain_words(token).split())
    if len(open_groups) > 1:
        raise ValueError(f"{template!r} lacks a {_CLOSERS[open_groups[-1].bracket]}. Add it.")
    return open_groups[0]


def words_of(rules: Mapping[str, str], name: str) -> set[str]:
    """All the words in a rule, and in the rules that it names."""
    return set(
        plain_words(re.sub(r"<(\w+)>", lambda part: rules.get(part[1], ""), rules.get(name, ""))).split()
    )


class Templates:
    """Templates by their meaning, each after an `opening` and before a `closing`. Raises ValueError."""

    def __init__(
        self,
        meanings: Iterable[tuple[str, str]],
        rules: Mapping[str, str],
        opening: str = "",
        closing: str = "",
    ) -> None:
        self._rules = {f"<{name}>": _parse(rule) for name, rule in rules.items()}
        self._not_names, self._small_words = (words_of(rules, name) for name in ("not_names", "small_words"))
        self._skipped_words = words_of(rules, "skipped_words")
        firsts, last = [], _parse(closing)
        for order, (meaning, template) in enumerate(meanings):
            ends = self._steps(last, [_Step("", meaning=meaning, order=order)])
            firsts += self._steps(_parse(template), ends)
        self.start: Progress = dict.fromkeys(self._steps(_parse(opening), firsts), Match())

    def advance(self, progress: Progress, word: str, place: int) -> Progress:
        reached: dict[_Step, Match] = {}
        if word in self._skipped_words:
            reached = {step: replace(way, cost=way.cost + _COST[SMALL]) for step, way in progress.items()}
        fitting = {
            word,
            ANY,
            ANY if word in self._not_names else NAME,
            SMALL if word in self._small_words else ANY,
        }
        for step, way in progress.items():
            if step.word in fitting:
                about = (*way.about, place) if step.captured else way.about
                longer = Match(way.cost + _COST.get(step.word, 0), about=about)
                for each in step.following:
                    if each not in reached or longer.cost < reached[each].cost:
                        reached[each] = longer
        return reached

    def next_words(self, progress: Progress) -> set[str]:
        """The words that may follow, with NAME or ANY for any, and "" if a template is complete."""
        words = {step.word for step in progress} | (self._skipped_words if progress else set())
        return words | self._small_words if SMALL in words else words

    def match(self, words: Sequence[str]) -> Match | None:
        """The best template that these words are as a whole. Of equals, the first."""
        progress = self.start
        for place, word in enumerate(words):
            progress = self.advance(progress, word, place)
        ends = (Match(way.cost, s.order, s.meaning, way.about) for s, way in progress.items() if not s.word)
        return min(ends, default=None) if words else None

    def _steps(
        self, part: str | _Group, following: list[_Step], captured: bool = False, within: tuple[str, ...] = ()
    ) -> list[_Step]:
        """The steps with which `part` can begin, built from its end backwards."""
        if isinstance(part, _Group):
            firsts = list(following) if part.bracket == "[" else []
            for choice in part.choices:
                steps = following
                for each in reversed(choice):
                    steps = self._steps(each, steps, captured or part.bracket == "{", within)
                firsts += steps
            return list(dict.fromkeys(firsts))
        if part.startswith("<"):
            if part in within or part not in self._rules:
                raise ValueError(f"{part} is no rule, or is part of itself. Correct it under [rules].")
            return self._steps(self._rules[part], following, captured, (*within, part))
        step = _Step(part, following, captured)
        if part in (ANY, SMALL):
            step.following = [step, *following]
        elif part == NAME:
            for _ in range(_MAX_NAME_WORDS - 1):
                step = _Step(NAME, [step, *following], captured)
        return step.following if part == SMALL else [step]
