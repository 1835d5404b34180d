"""What the taught views say in print. Each is read once, when it is first needed."""

from collections.abc import Callable
from functools import lru_cache

from app.library.feature_cache import FeatureCache
from app.library.store import Library
from vision.errors import VisionError
from vision.frame import Image
from vision.images import read_image
from vision.recognition.labels import Label

_VIEWS_READ = 12  # of one object, half its oldest and half its newest: each takes up to a second
_KEPT = 500  # labels in memory, which also serve when the disk will not take them


class LabelIndex:
    """Not safe between threads."""

    def __init__(self, library: Library, read: Callable[[Image], Label]) -> None:
        self._library, self._read = library, read
        self._cache = FeatureCache(library.folder)
        self._label = lru_cache(_KEPT)(self._find)

    def labels(self, name: str) -> list[Label]:
        """The labels of an object's views, reading those that never were."""
        return [self._label(file) for file in self._files(name)]

    def has_no_print(self, name: str) -> bool:
        """Whether every view has been read and found blank. This reads nothing, so it is quick."""
        files = self._files(name)
        known = self._cache.labels(files)
        return len(known) == len(files) and not any(known.values())

    def _files(self, name: str) -> list[str]:
        files = [view.file for view in self._library.views(name)]
        return list(dict.fromkeys(files[: _VIEWS_READ // 2] + files[-_VIEWS_READ // 2 :]))

    def _find(self, file: str) -> Label:
        if (label := self._cache.labels([file]).get(file)) is None:
            try:
                image = read_image(self._library.folder / file)
            except VisionError:  # the view is lost, and matches nothing either
                return Label()
            self._cache.store_label(file, label := self._read(image))
        return label
