"""Teaches objects and tells what a picture shows, by joining the recognisers to the library."""

import os
import threading
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import cv2
import numpy as np

from app.errors import AppError
from app.library.index import ViewIndex
from app.library.store import Library
from app.storage.log import keep_out_of_log
from app.telling.answer import Answer, sentence
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.errors import VisionError
from vision.frame import Image
from vision.networks.runtime import release_memory
from vision.recognition.codes import read_codes
from vision.recognition.embedding import Embedder, general_name
from vision.recognition.features import QUERY_ZOOMS, VIEW_ZOOMS, Features, describe
from vision.recognition.matching import best_match
from vision.recognition.pictures import is_grey, shrunk_to
from vision.recognition.remote import RemoteModel
from vision.recognition.text import TextReader

if TYPE_CHECKING:
    from app.settings.tables import TellingTable

__all__ = ["Answer", "Teller", "remote_from_settings"]

_LARGEST_SIDE_PX = 2400  # no recogniser looks closer, so a huge photo is shrunk once for all of them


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
        self._index = ViewIndex(library, self._view_features)
        self._lock = threading.Lock()

    @cached_property
    def _embedder(self) -> Embedder:
        return Embedder()

    @cached_property
    def _reader(self) -> TextReader:
        return TextReader()

    def warm_up(self) -> None:
        """Load the models and the library's features, so that the first answer is as quick as the rest."""
        page = np.full((64, 160, 3), 255, np.uint8)
        cv2.putText(page, "Ready", (10, 44), cv2.FONT_HERSHEY_SIMPLEX, 1.2, (0, 0, 0), 2)
        self.tell_offline(page)

    def teach(self, name: str, images: Iterable[Image], about: str | None = None) -> int:
        """Add views of a new or known object, and return how many were new. They count at once."""
        added = self.library.add_views(name, images, about)
        with self._lock:
            self._index.refresh()
            release_memory()
        return added

    def tell(self, image: Image) -> Answer:
        """Say what is opaque in a grey, BGR or BGRA picture, asking the vision model too if there is one."""
        return self.ask_remote(image, self.tell_offline(image))

    def tell_offline(self, image: Image) -> Answer:
        """As `tell`, but nothing leaves this machine, so it may be called before anyone asks."""
        image = shrunk_to(image, _LARGEST_SIDE_PX)
        with self._lock:
            lines = self._reader.read(image)
            answer = replace(self._recognise(image), text=" ".join(lines) or None)
            answer = replace(answer, codes=read_codes(image, lines))
            release_memory()
        return replace(answer, say=sentence(answer, self.vocabulary))

    def ask_remote(self, image: Image, answer: Answer) -> Answer:
        """Add the vision model's words to an offline answer. If it fails, the answer gains a notice."""
        if self.remote is None:
            return answer
        try:
            answer = replace(answer, description=self.remote.describe(image, self.vocabulary.language))
        except VisionError as error:
            return replace(answer, notice=str(error))
        return replace(answer, say=sentence(answer, self.vocabulary))

    def _recognise(self, image: Image) -> Answer:
        features, logits = describe(image, self._embedder, QUERY_ZOOMS)
        try:
            grey = is_grey(image)
            match = best_match(features, self._index.candidates(features, grey), grey)
            if match and match.sure:
                return Answer(object=match.name, about=self.library.object(match.name).about or None)
        except AppError as error:  # text, codes and a guess need no library
            return Answer(guess=general_name(logits), notice=str(error))
        return Answer(maybe=match.name if match else None, guess=general_name(logits))

    def _view_features(self, image: Image) -> Features:
        return describe(image, self._embedder, VIEW_ZOOMS)[0]
