"""Decides which taught object a picture shows, and how sure that is.

Two weighted sums of an object's cues are taken. Its *rank* says which object is likeliest. Its *evidence*,
with its lead in rank over the next, is the log-odds that it is right, measured from the bar for naming:

    sureness = evidence + w·min(lead, cap)

Each cue of the evidence is that of the most favourable view, so more views never raise the bar.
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
LEAD_CAP = 8.0
_CLEAR_LEAD = 0.4  # two things that look the same give "might be", however well they match
_MAYBE_SURENESS = -1.5
_RANK_REACH, _EVIDENCE_REACH = 8.0, -4.0  # no label makes up for a look that is further off
_AGREEMENT_RANK, _AGREEMENT_EVIDENCE = 4.0, 1.5  # what a label that agrees adds
_IN_GREY = {"hues": 2.0, "same place": 0.7}  # all grey things have the same hues, so middling values stand in


@dataclass(frozen=True)
class Match:
    """The likeliest object. Unless it is `sure`, it only might be that."""

    name: str
    sure: bool


@dataclass(frozen=True)
class Likeness:
    rank: float
    evidence: float
    counter_rank: float = -math.inf
    """The rank of the pictures that the user said are not this object."""


@dataclass(frozen=True)
class Rule:
    rank_weights: Mapping[str, float]
    evidence_weights: Mapping[str, float]
    evidence_bias: float
    lead_weight: float
    usual_rival: float
    """The rank of an unrelated object. It stands in as the runner-up, so a lone object has no free lead."""

    def likeness(self, cues: Vectors) -> Likeness:
        rank, evidence = (
            float(cues @ [weights.get(cue, 0) for cue in CUES])
            for weights in (self.rank_weights, self.evidence_weights)
        )
        return Likeness(rank, evidence + self.evidence_bias)

    def leader(self, likenesses: Mapping[str, Likeness]) -> tuple[str, float]:
        """The likeliest object and its lead."""
        name = max(likenesses, key=lambda name: likenesses[name].rank)
        others = [own.rank for other, own in likenesses.items() if other != name]
        rival = max(self.usual_rival, likenesses[name].counter_rank, *others)
        return name, min(likenesses[name].rank - rival, LEAD_CAP)

    def decide(self, likenesses: Mapping[str, Likeness]) -> Match | None:
        """The object that the picture shows or might show, or None if it is none of them."""
        if not likenesses:
            return None
        name, lead = self.leader(likenesses)
        sureness = likenesses[name].evidence + self.lead_weight * lead
        return Match(name, sureness > 0 and lead > _CLEAR_LEAD) if sureness > _MAYBE_SURENESS else None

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
            name: Likeness(
                own.rank + _AGREEMENT_RANK,
                own.evidence + _AGREEMENT_EVIDENCE,
                own.counter_rank + _AGREEMENT_RANK,
            )
            if verdicts.get(name) is Verdict.AGREES
            else own
            for name, own in likenesses.items()
            if verdicts.get(name) is not Verdict.CONTRADICTS
        }
        if (match := self.decide(weighed)) is None:
            return None
        verdict = verdicts.get(match.name)
        # Where the likeliest is refuted, a second best is worth naming only on its own label's word.
        if self.leader(likenesses)[0] not in weighed and verdict is not Verdict.AGREES:
            return None
        # An object out of reach has had no verdict, and so cannot be named for sure.
        return replace(match, sure=False) if verdict in (None, Verdict.UNCONFIRMED) else match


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
