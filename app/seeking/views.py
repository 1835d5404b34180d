"""The library's views, as templates: those of what is sought, and those that it could be mistaken for."""

import logging
from collections.abc import Collection
from functools import cached_property, lru_cache

import numpy as np

from app.library.feature_cache import FeatureCache
from app.library.index import ViewIndex
from app.library.records import View
from app.library.store import Library
from vision.errors import VisionError
from vision.images import read_image
from vision.locating.candidates import Template
from vision.recognition.features import describe_view
from vision.recognition.vectors import Vectors

_MAX_SOUGHT_VIEWS = 12
_RIVAL_VIEWS, _RIVAL_VIEWS_A_THING = 3, 2  # each costs about a tenth of a look's time
_TEMPLATES_KEPT = 32  # about 1.5 MB each


class Views:
    """The library as it was at the first look."""

    def __init__(self, library: Library, names: Collection[str]) -> None:
        self._library, self._names = library, names
        self.template = lru_cache(_TEMPLATES_KEPT)(self._template)

    def sought(self) -> list[View]:
        """Of many views, some from every stage of teaching."""
        chosen, share = [], max(1, _MAX_SOUGHT_VIEWS // len(self._names))
        for own in map(self._library.views, self._names):
            chosen += [own[round(at)] for at in np.linspace(0, len(own) - 1, min(share, len(own)))]
        return chosen

    def rivals(self, gist: Vectors) -> list[list[Template]]:
        """The views most like a place, among other things and what the user said is not this one."""
        views, gists = self._others
        chosen: list[View] = []
        for view in (views[index] for index in (np.argsort(-(gists @ gist)) if views else ())):
            if sum(each.name == view.name for each in chosen) < _RIVAL_VIEWS_A_THING:
                chosen.append(view)
            if len(chosen) == _RIVAL_VIEWS:
                break
        names = dict.fromkeys(view.name for view in chosen)
        return [
            [own for view in chosen if view.name == name and (own := self.template(view))] for name in names
        ]

    @cached_property
    def _others(self) -> tuple[list[View], Vectors]:
        library, cache = self._library, FeatureCache(self._library.folder)
        views = [view for view in library.views() if view.name not in self._names]
        views += [view for view in library.counter_views() if view.name in self._names]
        if len(gists := cache.gists(view.file for view in views)) < len(views):
            usable = ViewIndex(library, describe_view).refresh()
            gists = cache.gists(view.file for view in views)
            for file in {view.file for view in usable if view in views} - gists.keys():  # a read-only disk
                gists[file] = describe_view(read_image(library.folder / file)).gist_bytes()
        views = [view for view in views if view.file in gists]
        return views, np.array([np.frombuffer(gists[view.file], np.int8) for view in views])

    def _template(self, view: View) -> Template | None:
        try:
            template = Template(read_image(self._library.folder / view.file))
        except VisionError as error:
            logging.getLogger(__name__).warning("A taught view is left out. %s", error)
            return None
        return None if template.blank else template
