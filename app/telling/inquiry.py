"""Answers one request about one picture, reading no more of it than the request needs, and nothing twice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import cv2
import numpy as np

from app.telling.aiming import cut_off, picture_fault, print_fault
from app.telling.answer import Answer
from app.telling.brief import briefly, in_full
from app.telling.facts import Outcome, display_value, find_fact, identifying_print
from app.telling.findings import Findings
from app.telling.sight import Marked, Sight, Want
from app.telling.statements import Statement
from app.telling.teller import Teller
from speech.request import Request
from vision.reading.page import Block, Defect, Page, Trust
from vision.selection.surroundings import with_surroundings

INQUIRIES = ("ask", "read", "expiry", "price", "lookup")


@dataclass(frozen=True)
class Reply:
    answer: Answer
    want: Want | None = None
    settled: bool = True
    """False if a vision model might know better."""


class Inquiry:
    """It blocks. With `mirrored` the camera faces the user, whose left is the picture's right."""

    def __init__(
        self,
        teller: Teller,
        sight: Sight,
        mirrored: bool = False,
        on_opening: Callable[[str], None] | None = None,
    ) -> None:
        self._teller, self._vocabulary, self._sight = teller, teller.vocabulary, sight
        self._mirrored, self._on_opening = mirrored, on_opening
        self._begun: tuple[Statement, ...] = ()

    def reply(self, request: Request) -> Reply:
        if request.command == "colour":
            snap, whole = self._sight.snap, self._sight.held_up  # the rule finds a held thing by itself
            return Reply(
                self._teller.tell_colour(
                    snap.frame if whole else with_surroundings(snap), surroundings=not whole
                )
            )
        if request.command == "ask":
            return self._identify()
        return self._read() if request.command == "read" else self._find(request)

    def _identify(self) -> Reply:
        sight = self._sight
        own = self._own_page()
        page = self._page(whole=True) if sight.held_up else own
        if sight.identity is None:
            sight.identity = self._teller.identify(with_surroundings(sight.snap), own)
        findings = Findings(sight.identity, page)
        brief = identifying_print(page, self._vocabulary)
        named = sight.identity.object or sight.identity.maybe or sight.identity.guess
        if named and not own.blocks and not brief.settled:  # a poster behind the thing is not its label
            brief = identifying_print(own, self._vocabulary)
        known = sight.identity.object or sight.identity.maybe or page.codes or brief.statements
        if not known and (advice := self._advice(own, guessed=bool(sight.identity.guess))):
            return self._reply(Findings(page=page), advice, Want.BETTER_PICTURE)
        want = Want.SECOND_READING if brief.doubtful else None
        reply = self._reply(findings, briefly(findings, brief, self._vocabulary), want)
        return replace(reply, settled=bool(brief.settled or sight.identity.object))

    def _read(self) -> Reply:
        sight = self._sight
        page = self._page(
            whole=sight.marked is not Marked.CIRCLED, opening=sight.marked is not Marked.POINTED
        )
        if sight.marked is Marked.POINTED:  # what the finger is on comes first
            page = replace(page, blocks=tuple(sorted(page.blocks, key=self._touches_outline, reverse=True)))
        findings, display = Findings(page=page, begun=self._begun), display_value(page, self._vocabulary)
        if page.lines or page.codes or display.statements:
            want = Want.SECOND_READING if display.doubtful else None
            return self._reply(findings, in_full(findings, display, self._vocabulary, self._mirrored), want)
        if advice := self._advice(page):
            return self._reply(findings, advice, Want.BETTER_PICTURE)
        return self._reply(findings, in_full(findings, display, self._vocabulary), Want.OTHER_SIDE)

    def _find(self, request: Request) -> Reply:
        page = self._page(whole=True) if self._sight.held_up else self._own_page()
        fact = find_fact(request, page, self._vocabulary, date.today())
        if fact.outcome is not Outcome.FOUND and self._sight.marked is Marked.POINTED:
            page = self._page(whole=True)
            fact = find_fact(request, page, self._vocabulary, date.today())
        findings = Findings(page=page)
        if fact.outcome is not Outcome.ABSENT:
            return self._reply(
                findings, fact.statements, Want.SECOND_READING if fact.outcome < Outcome.FOUND else None
            )
        if not page.lines and (advice := self._advice(page)):
            return self._reply(findings, advice, Want.BETTER_PICTURE)
        cut = cut_off(page, self._vocabulary, self._mirrored) if page.defects[:1] == (Defect.CUT,) else []
        return self._reply(findings, (*fact.statements, *cut), Want.OTHER_SIDE)

    def _own_page(self) -> Page:
        """The print on the thing. An outline that we found is no reason to cut a line short."""
        if not self._sight.held_up:
            inside = self._page(whole=False)
            if self._sight.marked is Marked.CIRCLED or not {Defect.CUT, Defect.GOES_ON} & set(inside.defects):
                return inside
        whole = self._page(whole=True)
        blocks = tuple(filter(self._touches_outline, whole.blocks))
        doubted = any(word.trust is not Trust.SURE for block in blocks for word in block.words)
        return replace(whole, blocks=blocks, defects=whole.defects if doubted else ())

    def _page(self, whole: bool, opening: bool = False) -> Page:
        sight = self._sight
        if (page := sight.whole if whole else sight.inside) is None:
            image = sight.snap.frame if whole else with_surroundings(sight.snap)
            read = self._teller.read(image, not whole, self._on_opening if opening else None)
            page, self._begun = read.page, read.begun
            setattr(sight, "whole" if whole else "inside", page)
        return page

    def _touches_outline(self, block: Block) -> bool:
        outline = np.array(self._sight.snap.polygon, np.float32)
        return any(cv2.pointPolygonTest(outline, word.place.centre, False) >= 0 for word in block.words)

    def _advice(self, page: Page, guessed: bool = False) -> list[Statement]:
        """Why a picture with no legible print will not do. A guess is given up only for a plain fault."""
        fault = picture_fault(self._sight.snap.frame, self._vocabulary, only_if_sure=guessed)
        return fault or ([] if guessed else print_fault(page, self._vocabulary, self._mirrored))

    def _reply(self, findings: Findings, statements: Sequence[Statement], want: Want | None) -> Reply:
        return Reply(self._teller.answer(findings, statements), want)
