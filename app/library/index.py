"""Finds the taught views that are worth comparing with a picture, however many there are."""

import logging
from collections.abc import Callable, Collection
from functools import lru_cache

import numpy as np

from app.library.feature_cache import FeatureCache
from app.library.records import View
from app.library.store import Library
from vision.errors import VisionError
from vision.frame import Image
from vision.images import read_image
from vision.recognition.cues import shortlist
from vision.recognition.features import GIST_LENGTH, Features
from vision.recognition.pictures import in_grey

_BATCH = 50  # views between saves, so that a long rebuild that is cut short keeps its work
_BLOCK = 512  # gists turned to floats at a time
# Grey features are seldom needed, so they are made on demand: these bound the wait and the memory.
_GREY_OBJECTS, _GREY_VIEWS, _GREY_KEPT = 4, 5, 100


class ViewIndex:
    """Holds 1.3 kB a view in memory, and reads the rest from disk for the few that come close.

    Features that are not in the cache are rebuilt from the stored views. Not safe between threads.
    """

    def __init__(self, library: Library, describe: Callable[[Image], Features]) -> None:
        self._library, self._describe = library, describe
        self._cache = FeatureCache(library.folder)
        self._usable: list[View] = []
        self._counter_views: list[View] = []
        self._gists: dict[str, bytes] = {}
        self._unsaved: dict[str, Features] = {}  # what a read-only or full disk would not take
        self._unreadable: set[str] = set()
        self._grey_features = lru_cache(_GREY_KEPT)(self._describe_in_grey)

    def refresh(self) -> list[View]:
        """Catch up with the library, whoever changed it, and return the views that can be used."""
        taught, counter_views = self._library.views(), self._library.counter_views()
        views = taught + counter_views
        self._gists = {view.file: self._gists[view.file] for view in views if view.file in self._gists}
        new = [view.file for view in views if view.file not in self._gists]
        self._gists |= self._cache.gists(new)
        missing = [file for file in new if file not in self._gists]
        for start in range(0, len(missing), _BATCH):
            self._rebuild(missing[start : start + _BATCH])
        self._usable = [view for view in taught if view.file in self._gists]
        self._counter_views = [view for view in counter_views if view.file in self._gists]
        return self._usable

    def candidates(self, query: Features, grey: bool = False) -> dict[str, list[Features]]:
        """The nearest objects at the last refresh, with their nearest views: in grey, for a grey picture."""
        return self._nearest(self._usable, query, grey)

    def counter_views(
        self, names: Collection[str], query: Features, grey: bool = False
    ) -> dict[str, list[Features]]:
        """Likewise, the nearest of the pictures that these objects were said not to be."""
        return self._nearest([view for view in self._counter_views if view.name in names], query, grey)

    def _nearest(self, views: list[View], query: Features, grey: bool) -> dict[str, list[Features]]:
        cosines = np.empty(len(views), np.float32)
        for start in range(0, len(views), _BLOCK):
            block = b"".join(self._gists[view.file] for view in views[start : start + _BLOCK])
            gists = np.frombuffer(block, np.int8).reshape(-1, GIST_LENGTH)
            cosines[start : start + _BLOCK] = gists.astype(np.float32) @ query.gist
        chosen = shortlist([view.name for view in views], cosines)
        files = {name: [views[index].file for index in indices] for name, indices in chosen.items()}
        if grey:
            files = {name: own[:_GREY_VIEWS] for name, own in list(files.items())[:_GREY_OBJECTS]}
            features = {
                file: made for own in files.values() for file in own if (made := self._grey_features(file))
            }
        else:
            features = self._features([file for own in files.values() for file in own])
        found = {name: [features[file] for file in own if file in features] for name, own in files.items()}
        return {name: own for name, own in found.items() if own}

    def _read(self, file: str) -> Image | None:
        try:
            return read_image(self._library.folder / file)
        except VisionError as error:
            logging.getLogger(__name__).warning("A taught view is left out. %s", error)
            self._unreadable.add(file)
            return None

    def _describe_in_grey(self, file: str) -> Features | None:
        image = self._read(file)
        return None if image is None else self._describe(in_grey(image))

    def _features(self, files: list[str]) -> dict[str, Features]:
        found = {file: Features.from_bytes(data) for file, data in self._cache.features(files).items()}
        found |= {file: self._unsaved[file] for file in files if file in self._unsaved}
        return found | self._rebuild([file for file in files if file not in found])

    def _rebuild(self, files: list[str]) -> dict[str, Features]:
        built = {}
        for file in set(files) - self._unreadable:
            if (image := self._read(file)) is not None:
                built[file] = self._describe(image)
        self._gists |= {file: features.gist_bytes() for file, features in built.items()}
        if built and not self._cache.store(built):
            self._unsaved |= built
        return built
