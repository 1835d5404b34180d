"""Works out what a thing is: first from its looks, and then in the light of its label."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from app.errors import AppError
from app.library.index import ViewIndex
from app.library.label_index import LabelIndex
from app.library.records import name_key
from app.library.store import Library
from app.telling.identity import Identity
from vision.colour.naming import name_colours
from vision.frame import Image
from vision.recognition.embedding import shared_embedder
from vision.recognition.features import describe_query, describe_view, summarise
from vision.recognition.head import shipped_head
from vision.recognition.labels import Label, Verdict, weigh_label
from vision.recognition.matching import Likeness, Match, compare, shipped_rule
from vision.recognition.pictures import is_grey
from vision.recognition.vectors import Vectors

_OFFER_EVERY = 5  # untaught things; the offer to learn would tire if it came each time
_PICTURES_COMPARED = 3  # of those about to be taught; each takes a tenth of a second


class Print(Protocol):
    """What a reader made of a picture."""

    @property
    def lines(self) -> Sequence[str]: ...
    @property
    def code_texts(self) -> Sequence[str]: ...
    @property
    def unread(self) -> bool: ...


@dataclass(frozen=True)
class Look:
    """What the pixels alone say."""

    identity: Identity
    settled: bool
    """Whether no label could change what the thing is taken for, so that it may be spoken at once."""
    untaught: Identity
    """What is left to say if it is nothing that was taught."""
    likenesses: Mapping[str, Likeness] = field(default_factory=dict)

    @property
    def may_be_taught(self) -> bool:
        """Whether a taught name is within reach. If not, no label will give one."""
        return bool(shipped_rule().within_reach(self.likenesses))


def _label(found: Print) -> Label:
    return Label(tuple(found.lines), tuple(found.code_texts))


class Identifier:
    """Every method blocks, and none is safe between threads. The networks load on first use.

    Pictures are grey, BGR, or BGRA whose alpha marks the loop. With `surroundings`, the transparent pixels
    are the real scene round the loop; otherwise they are taken to be erased.
    """

    def __init__(self, library: Library, read: Callable[[Image], Print]) -> None:
        self._library = library
        self._views = ViewIndex(library, describe_view)
        self._labels = LabelIndex(library, lambda image: _label(read(image)))
        self._untaught_told = 0

    def warm_up(self) -> None:
        """Load the networks and the library's features."""
        self.look(np.full((64, 64, 3), (90, 120, 150), np.uint8))

    def refresh(self, name: str | None = None) -> None:
        """Catch up with the library, and read the labels of the object that was just taught."""
        self._views.refresh()
        if name is not None:
            self._labels.labels(name)

    def look(self, image: Image, surroundings: bool = False) -> Look:
        """The first step, which is quick."""
        summaries = summarise(image, surroundings and image.ndim == 3 and image.shape[2] == 4)
        found, rule = name_colours(image, surroundings), shipped_rule()
        untaught = Identity(colour=found.first, second_colour=found.second, too_dark=found.too_dark)
        if untaught.too_dark:
            return Look(untaught, settled=False, untaught=untaught)
        naming = shipped_head().name(summaries, shared_embedder())
        untaught = replace(untaught, guess=naming.name, kind=naming.kind, bare=naming.bare)
        try:
            likenesses = self._likenesses(image, summaries)
            identity = self._matched(untaught, rule.decide(likenesses))
            final = self._beyond_labels(untaught, identity, likenesses)
        except AppError as error:  # an everyday name needs no library
            identity = untaught = replace(untaught, notice=str(error))
            likenesses, final = {}, True
        named = identity.object or identity.maybe or identity.guess or identity.kind
        return Look(identity, final and bool(named), untaught, likenesses)

    def weigh(self, look: Look, found: Print) -> Identity:
        """The second step, given what was read in the same picture."""
        seen, identity = _label(found), look.identity
        if look.likenesses and not look.settled:
            try:
                identity = self._in_light_of(seen, look)
            except AppError as error:
                identity = replace(look.untaught, notice=str(error))
        if seen or found.unread:
            return replace(identity, has_print=True, bare=False)
        if identity.object or identity.maybe or identity.bare or identity.too_dark or identity.notice:
            return identity
        self._untaught_told += 1
        return replace(identity, offer=self._untaught_told % _OFFER_EVERY == 1)

    def resembled(self, name: str, images: Sequence[Image]) -> str | None:
        """The thing that pictures, about to be taught as `name`, look much like. The name may be empty."""
        own_key, alike = name.strip() and name_key(name), {}
        for image in images[:_PICTURES_COMPARED]:
            for other, likeness in self._likenesses(image, summarise(image)).items():
                if name_key(other) != own_key and shipped_rule().decide({other: likeness}):
                    alike[likeness.rank] = other
        return alike[max(alike)] if alike else None

    def _likenesses(self, image: Image, summaries: Vectors) -> dict[str, Likeness]:
        if not self._views.refresh():
            return {}
        features, grey = describe_query(image, summaries), is_grey(image)
        objects = self._views.candidates(features, grey)
        return compare(features, objects, grey, self._views.counter_views(objects, features, grey))

    def _beyond_labels(
        self, untaught: Identity, identity: Identity, likenesses: Mapping[str, Likeness]
    ) -> bool:
        """Whether the things within reach have no print, and print in this picture would change nothing."""
        rule = shipped_rule()
        near = rule.within_reach(likenesses)
        if not all(self._labels.has_no_print(name) and not Label((name,)).doses for name in near):
            return False
        return identity == self._matched(
            untaught, rule.judge(likenesses, dict.fromkeys(near, Verdict.UNFAMILIAR))
        )

    def _in_light_of(self, seen: Label, look: Look) -> Identity:
        rule = shipped_rule()
        near = rule.within_reach(look.likenesses)
        verdicts = {name: weigh_label(seen, self._labels.labels(name), name) for name in near}
        if (match := rule.judge(look.likenesses, verdicts)) is None:
            resembled = rule.decide(look.likenesses)
            contradicted = resembled is not None and verdicts[resembled.name] is Verdict.CONTRADICTS
            return replace(look.untaught, contradicted=contradicted)
        identity = self._matched(look.untaught, match)
        return replace(identity, unconfirmed=verdicts.get(match.name) is Verdict.UNCONFIRMED)

    def _matched(self, untaught: Identity, match: Match | None) -> Identity:
        if match is None:
            return untaught
        about = (self._library.object(match.name).about or None) if match.sure else None
        if not match.sure or (about and not match.strong):
            return replace(untaught, maybe=match.name, bare=False)
        return replace(untaught, object=match.name, about=about, guess=None, kind=None, bare=False)
