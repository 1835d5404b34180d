"""Teaches objects and tells what a picture shows, by joining the identifier to the reader."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import cv2
import numpy as np

from app.library.store import Library
from app.storage.log import keep_out_of_log
from app.telling.answer import Answer
from app.telling.colour_words import word_colouring
from app.telling.findings import Findings
from app.telling.identifying import Identifier
from app.telling.identity import Identity
from app.telling.opening import Opening
from app.telling.plain_text import finished
from app.telling.statements import Statement, arrange
from app.telling.wording import described, everything, name_statements
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.colour.naming import name_colours
from vision.errors import VisionError
from vision.fingertip import Fingertip
from vision.frame import Image, Point
from vision.images import shrunk_to
from vision.networks.runtime import release_memory
from vision.reading.page import Page
from vision.reading.picture.networks import TextNetworks
from vision.reading.pointing import print_pointed_at, with_whole_page
from vision.reading.reader import TextReader
from vision.remote.model import RemoteModel
from vision.selection.pointed import pointed_region

if TYPE_CHECKING:
    from app.settings.tables import TellingTable

__all__ = ["Answer", "Teller", "remote_from_settings"]

LARGEST_SIDE_PX = 3000  # no recogniser looks closer, so a huge photo is shrunk once for all of them


def remote_from_settings(telling: "TellingTable") -> RemoteModel | None:
    """The vision model that the settings name, if they name one."""
    if not telling.remote_url.strip():
        return None
    key = os.environ.get(telling.remote_key_variable)
    keep_out_of_log(key or "")
    return RemoteModel(telling.remote_url, telling.remote_model, key, telling.remote_timeout_s)


class Teller:
    """Every method blocks, and may be called from any thread. The models load on first use."""

    def __init__(
        self, library: Library, remote: RemoteModel | None = None, vocabulary: Vocabulary | None = None
    ) -> None:
        self.library, self.remote = library, remote
        self.vocabulary = vocabulary or english_vocabulary()
        self._identifier = Identifier(library, lambda image: self._reader.read(image))
        self._lock = threading.Lock()

    @cached_property
    def _reader(self) -> TextReader:
        return TextReader()

    @property
    def networks(self) -> TextNetworks:
        """The reader's, for those who read in other ways and should not load them twice."""
        return self._reader.networks

    def warm_up(self) -> None:
        """Load the models and the library's features, so that the first answer is as quick as the rest."""
        page = np.full((64, 160, 3), 255, np.uint8)
        cv2.putText(page, "Ready", (10, 44), cv2.FONT_HERSHEY_SIMPLEX, 1.2, (0, 0, 0), 2)
        with self._lock:
            self._identifier.warm_up()
            self._reader.read(page)
            release_memory()

    def teach(self, name: str, images: Iterable[Image], about: str | None = None) -> int:
        """Add views of a new or known object, and return how many were new. They count at once."""
        added = self.library.add_views(name, images, about)
        self.catch_up(name)
        return added

    def catch_up(self, name: str) -> None:
        """Take in a change to the library now, so that the next answer does not wait for it."""
        with self._lock:
            self._identifier.refresh(name if name in self.library.object_names() else None)
            release_memory()

    def tell(self, image: Image) -> Answer:
        """Say what is opaque in a grey, BGR or BGRA picture, asking the vision model too if there is one."""
        return self.ask_remote(image, self.tell_offline(image))

    def tell_offline(
        self, image: Image, *, surroundings: bool = False, on_opening: Callable[[str], None] | None = None
    ) -> Answer:
        """As `tell`, but nothing leaves this machine, so it may be called before anyone asks.

        With `surroundings`, the transparent pixels are the real scene round the loop. `on_opening` is called
        at most once, on this thread, with sentences that `say` will begin with, while the rest is being read.
        """
        image = shrunk_to(image, LARGEST_SIDE_PX)
        with self._lock:
            look = self._identifier.look(image, surroundings)
            name = name_statements(look.identity, self.vocabulary) if look.settled else []
            opening = Opening(name, self.vocabulary, on_opening or (lambda text: None))
            # Nothing may be spoken before a taught name, so all waits if the label may yet decide one.
            early = on_opening is not None and (look.settled or not look.may_be_taught)
            if early and look.identity.object:  # its text is an aside, so the name need not wait for a page
                opening.say()
            page = self._reader.read(image, surroundings, opening.hear if early else None)
            identity = self._identifier.weigh(look, page)
            release_memory()
        findings = Findings(identity, page, begun=opening.spoken)
        return self.answer(findings, everything(findings, self.vocabulary))

    def read(
        self, image: Image, surroundings: bool = False, on_opening: Callable[[str], None] | None = None
    ) -> Findings:
        """The print and the codes alone. The arguments are those of `tell_offline`."""
        opening = on_opening and Opening((), self.vocabulary, on_opening, prose_only=True)
        with self._lock:
            page = self._reader.read(image, surroundings, opening.hear if opening else None)
            release_memory()
        return Findings(page=page, begun=opening.spoken if opening else ())

    def identify(self, image: Image, page: Page) -> Identity:
        """What is opaque in its surroundings, given the print that was read on it."""
        with self._lock:
            identity = self._identifier.weigh(self._identifier.look(image, surroundings=True), page)
            release_memory()
        return identity

    def resembled(self, image: Image) -> str | None:
        """The taught thing that a picture, which is about to be taught, would be taken for."""
        with self._lock:
            return self._identifier.resembled("", [image])

    def glance(self, image: Image) -> Identity:
        """The everyday name and the colour of what is opaque in its surroundings. Nothing is read."""
        with self._lock:
            return self._identifier.look(shrunk_to(image, LARGEST_SIDE_PX), surroundings=True).untaught

    def tell_colour(self, image: Image, *, surroundings: bool = False) -> Answer:
        """Say only the colour of what is opaque. Nothing is read."""
        found = name_colours(shrunk_to(image, LARGEST_SIDE_PX), surroundings)
        return Answer(colour=found.first, say=word_colouring(found, self.vocabulary))

    def region_pointed_at(self, image: Image, finger: Fingertip | None) -> tuple[Point, ...]:
        """The outline, in a BGR frame, of the line or paragraph at the finger, or else of the thing there."""
        with self._lock:
            if finger is None:
                outline = with_whole_page(self._reader.networks, image, pointed_region(image, None))
            else:
                outline = print_pointed_at(self._reader.networks, image, finger) or pointed_region(
                    image, finger
                )
            release_memory()
        return outline

    def ask_remote(self, image: Image, answer: Answer) -> Answer:
        """Add the vision model's words to an offline answer. If it fails, the answer gains a notice."""
        if self.remote is None:
            return answer
        try:
            description = self.remote.describe(image, self.vocabulary.language)
        except VisionError as error:
            return replace(answer, notice=str(error))
        if answer.parts is None:  # the caller made it, so its words are all that is known
            kept = answer.say if answer.object or answer.text or answer.codes else ""
            return replace(answer, description=description, say=f"{kept} {finished(description)}".strip())
        return self.answer(replace(answer.parts, description=description), answer.statements)

    def answer(self, findings: Findings, statements: Sequence[Statement]) -> Answer:
        """The findings, with these statements as what is said of them."""
        identity, page = findings.identity, findings.page
        say, more = arrange(described(statements, findings, self.vocabulary), self.vocabulary, findings.begun)
        return Answer(
            object=identity.object,
            maybe=identity.maybe,
            guess=identity.guess,
            text=page.text or None,
            codes=page.code_texts,
            say=say,
            about=identity.about,
            description=findings.description,
            notice=identity.notice,
            colour=identity.colour,
            unread=page.unread,
            more=more,
            kind=identity.kind,
            parts=findings,
            statements=tuple(statements),
        )
