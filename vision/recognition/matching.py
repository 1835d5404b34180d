"""Decides which taught object a picture shows, and how sure that is.

Two weighted sums of an object's cues are taken. Its *rank* says which object is likeliest. Its *evidence*,
with its lead in rank over the next, is the log-odds that it is right, measured from the bar for naming:

    sureness = evidence + w·min(lead, cap) − caution / objects compared

The evidence needs no other taught thing: it discounts what is typical of a sort in the bank, so it holds in a
library of one. Its likenesses are those of the most favourable views, so more views do not raise the bar.
`python -m training.matching` fits the weights.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from assets import asset_path
from vision.recognition.cues import CUES, measure_cues
from vision.recognition.features import Features
from vision.recognition.labels import Verdict
from vision.recognition.vectors import Vectors

FILE_NAME = "matching-rule.json"
_LEAD_CAP = 4.0  # a rival further off is just another sort of thing, and says nothing
_CLEAR_LEAD = 0.4  # two things that look the same give "might be", however well they match
_LONE_CAUTION = 0.5  # with few things taught, a look-alike has no rival to show it up
_MAYBE_SURENESS = -1.5
_STRONG_SURENESS = 0.7  # twice the odds that a bare name needs
_RANK_REACH, _EVIDENCE_REACH = 8.0, -4.0  # no label makes up for a look that is further off
# What a label adds to the rank and to the evidence.
_LABEL_GAINS = {Verdict.AGREES: (4.0, 2.0), Verdict.UNFAMILIAR: (0.0, -2.0)}
# All grey pictures have the same hues, so middling values stand in.
_IN_GREY = {"hues": 2.0, "hues beyond grey": 2.0, "same place": 0.7}


@dataclass(frozen=True)
class Match:
    """The likeliest object. Unless it is `sure`, it only might be that."""

    name: str
    sure: bool
    strong: bool = False
    """Whether it is sure enough for a note, which may be a dose."""


@dataclass(frozen=True)
class Likeness:
    rank: float
    evidence: float
    counter_rank: float = -math.inf
    """The rank of the pictures that the user said are not this object."""

    def given(self, verdict: Verdict) -> "Likeness":
        rank, evidence = _LABEL_GAINS.get(verdict, (0, 0))
        return Likeness(self.rank + rank, self.evidence + evidence, self.counter_rank + rank)


def leader(likenesses: Mapping[str, Likeness]) -> tuple[str, float]:
    """The likeliest object, and its lead over the others and over its own counter-views."""
    name = max(likenesses, key=lambda name: likenesses[name].rank)
    rival = max(
        [likenesses[name].counter_rank, *(own.rank for other, own in likenesses.items() if other != name)]
    )
    return name, min(likenesses[name].rank - rival, _LEAD_CAP)


@dataclass(frozen=True)
class Rule:
    rank_weights: Mapping[str, float]
    evidence_weights: Mapping[str, float]
    evidence_bias: float
    lead_weight: float

    def likeness(self, cues: Vectors) -> Likeness:
        rank, evidence = (
            float(cues @ [weights.get(cue, 0) for cue in CUES])
            for weights in (self.rank_weights, self.evidence_weights)
        )
        return Likeness(rank, evidence + self.evidence_bias)

    def sureness(self, likenesses: Mapping[str, Likeness]) -> float:
        """The log-odds that the likeliest object is right, from the bar for naming."""
        name, lead = leader(likenesses)
        return likenesses[name].evidence + self.lead_weight * lead - _LONE_CAUTION / len(likenesses)

    def decide(self, likenesses: Mapping[str, Likeness]) -> Match | None:
        """The object that the picture shows or might show, or None if it is none of them."""
        if not likenesses or (sureness := self.sureness(likenesses)) <= _MAYBE_SURENESS:
            return None
        name, lead = leader(likenesses)
        sure = sureness > 0 and lead > _CLEAR_LEAD
        return Match(name, sure, strong=sure and sureness > _STRONG_SURENESS)

    def within_reach(self, likenesses: Mapping[str, Likeness]) -> list[str]:
        """The objects whose labels could change the answer."""
        match = self.decide(likenesses)
        floor = max((own.rank for own in likenesses.values()), default=0) - _RANK_REACH
        near = [
            name for name, own in likenesses.items() if own.rank > floor and own.evidence > _EVIDENCE_REACH
        ]
        return near if match is None or match.name in near else [match.name, *near]

    def judge(self, likenesses: Mapping[str, Likeness], verdicts: Mapping[str, Verdict]) -> Match | None:
        """As `decide`, with what the labels say of some of the objects."""
        weighed = {
            name: own.given(verdicts.get(name, Verdict.SILENT))
            for name, own in likenesses.items()
            if verdicts.get(name) is not Verdict.CONTRADICTS
        }
        if (match := self.decide(weighed)) is None:
            return None
        verdict = verdicts.get(match.name)
        # Where the likeliest is refuted, a second best is worth naming only on its own label's word.
        if leader(likenesses)[0] not in weighed and verdict is not Verdict.AGREES:
            return None
        # An object out of reach has had no verdict, and so cannot be named for sure.
        if verdict in (None, Verdict.UNCONFIRMED):
            return Match(match.name, sure=False)
        return replace(match, strong=False) if verdict is Verdict.UNFAMILIAR else match


@cache
def shipped_rule() -> Rule:
    return Rule(**json.loads(asset_path(FILE_NAME).read_text(encoding="utf-8")))


def compare(
    query: Features,
    objects: Mapping[str, Sequence[Features]],
    grey: bool = False,
    counter_views: Mapping[str, Sequence[Features]] | None = None,
) -> dict[str, Likeness]:
    """The likeness of each object that has a chance. One has none if its counter-views are more alike."""
    groups = {(name, True): views for name, views in objects.items()}
    groups |= {(name, False): views for name, views in (counter_views or {}).items()}
    found = measure_cues(query, groups) if groups else {}
    if grey:
        found = {
            group: np.array([_IN_GREY.get(*pair) for pair in zip(CUES, own, strict=True)])
            for group, own in found.items()
        }
    likenesses = {group: shipped_rule().likeness(cues) for group, cues in found.items()}
    counter_ranks = {name: own.rank for (name, taught), own in likenesses.items() if not taught}
    return {
        name: replace(own, counter_rank=counter_rank)
        for (name, taught), own in likenesses.items()
        if taught and own.rank > (counter_rank := counter_ranks.get(name, -math.inf))
    }
