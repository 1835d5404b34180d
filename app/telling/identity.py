"""What a thing was taken for, and the words that say so."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from app.telling.plain_text import finished, one_line
from speech.vocabulary import Vocabulary, english_vocabulary

_NAMES_AT_A_TIME = 8
_HAS_DETERMINER = r"(a|an|the|my|your|his|her|our|their|some|\S+['’]s)\s"


@dataclass(frozen=True)
class Identity:
    """Names, kinds and colours that we give are in English, whatever the vocabulary."""

    object: str | None = None
    """A taught thing, named with confidence."""
    maybe: str | None = None
    """A taught thing that it might be."""
    about: str | None = None
    """The taught note of `object`."""
    guess: str | None = None
    """An everyday name."""
    kind: str | None = None
    """What sort of thing it is, when there is no `guess`."""
    bare: bool = False
    """The loop holds only a bare surface."""
    colour: str | None = None
    second_colour: str | None = None
    too_dark: bool = False
    contradicted: bool = False
    """It looks like a taught thing, but its label says otherwise."""
    unconfirmed: bool = False
    """It looks like `maybe`, which was taught with a dose on its label, and that could not be checked."""
    has_print: bool = False
    offer: bool = False
    """Whether this answer is one of those that offer to learn the thing."""
    notice: str | None = None
    """Why the library could not be used."""


@dataclass(frozen=True)
class Wording:
    """Each part is whole sentences, or empty."""

    lead: str
    """What the thing is."""
    detail: str = ""
    """Its colour. It matters less than any print."""
    offer: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, (self.lead, self.detail, self.offer)))


def _definite(name: str, vocabulary: Vocabulary) -> str:
    """Say "the stapler", but leave "Rex" and "my keys" as they were taught."""
    name = one_line(name)
    plain = vocabulary.english and re.match("[a-z]", name) and not re.match(_HAS_DETERMINER, name)
    return f"the {name}" if plain else name


def _spoken(word: str, vocabulary: Vocabulary, prefix: str = "") -> str:
    """The vocabulary's words for one of ours. Another language that has none gets no English article."""
    key = prefix + word.replace(" ", "_") if prefix else word
    spoken = vocabulary.names.get(key, "").strip()
    untranslated = not vocabulary.english and spoken == english_vocabulary().names.get(key)
    return word if not spoken or (untranslated and not prefix) else spoken


def word_colour(identity: Identity, vocabulary: Vocabulary) -> str:
    """The answer to "what colour is it"."""
    if identity.colour is None:
        return finished(vocabulary.reply("answer_dark" if identity.too_dark else "answer_no_colour"))
    first = _spoken(identity.colour, vocabulary, "colour_")
    if identity.second_colour is None:
        return finished(vocabulary.reply("answer_colour", colour=first))
    second = _spoken(identity.second_colour, vocabulary, "colour_")
    return finished(vocabulary.reply("answer_two_colours", first=first, second=second))


def _lead(identity: Identity, vocabulary: Vocabulary) -> list[str]:
    reply = vocabulary.reply
    if identity.object:
        return [
            reply("answer_object", name=_definite(identity.object, vocabulary)),
            one_line(identity.about or ""),
        ]
    if identity.contradicted:  # the taught name is left out: half heard, it would be taken for the answer
        return [reply("answer_contradicted")]
    if identity.maybe:
        doubt = reply("answer_maybe", name=_definite(identity.maybe, vocabulary))
        return [doubt, reply("answer_unconfirmed") if identity.unconfirmed else ""]
    if identity.guess:
        return [reply("answer_guess", name=_spoken(identity.guess, vocabulary))]
    if identity.kind:
        return [reply("answer_kind", kind=_spoken(identity.kind, vocabulary, "kind_"))]
    if identity.has_print or identity.too_dark:
        return []
    return [reply("answer_bare" if identity.bare else "answer_unknown")]


def word_identity(identity: Identity, vocabulary: Vocabulary) -> Wording:
    """Say as much as is known, and no more."""
    lead = " ".join(map(finished, filter(None, _lead(identity, vocabulary))))
    if identity.too_dark and not lead:
        return Wording(word_colour(identity, vocabulary))
    return Wording(
        lead,
        word_colour(identity, vocabulary) if identity.colour and not identity.object else "",
        finished(vocabulary.reply("answer_offer")) if identity.offer else "",
    )


def word_looks(identity: Identity, vocabulary: Vocabulary) -> str:
    """What an untaught thing looks like, so that the user can tell which one is meant."""
    looks = word_identity(identity, vocabulary)
    named = looks.lead if identity.guess or identity.kind or identity.bare or identity.too_dark else ""
    return f"{named} {looks.detail}".strip()


def word_library(names: Sequence[str], vocabulary: Vocabulary) -> tuple[str, tuple[str, ...]]:
    """The taught names, a few at a time: what to say, and the parts for "go on"."""
    groups = [
        ", ".join(map(one_line, names[at:][:_NAMES_AT_A_TIME]))
        for at in range(0, len(names), _NAMES_AT_A_TIME)
    ]
    key = ("taught_nothing", "taught_one", "taught_several")[min(len(names), 2)]
    parts = [
        finished(vocabulary.reply(key, count=len(names), names="".join(groups[:1]))),
        *(f"{g}." for g in groups[1:]),
    ]
    say, *more = *(f"{part} {finished(vocabulary.reply('answer_go_on'))}" for part in parts[:-1]), parts[-1]
    return say, tuple(more)
