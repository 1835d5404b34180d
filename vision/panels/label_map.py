"""The labels of one panel, each fixed to it, and believed only while it looks as it did."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vision.frame import Image
from vision.panels.appearance import difference, patch, patch_size
from vision.panels.label import Label
from vision.panels.plane import Pose, projected
from vision.panels.reading import is_whole
from vision.reading.picture.regions import overlap

_CHANGED, _FIGURE_CHANGED = 0.65, 0.36  # a display's figures differ by as little as one stroke
_STRIKES = 2  # checks in a row; one alone may be blur, or a hand that is not yet followed
_FORGOTTEN_STRIKES = 40
_CLOCK, _HIDDEN_CLOCK_CHECKS = re.compile(r"\d:\d\d"), 25  # a time goes on under the hand; about 5 s
_NEW_SCREEN_SHARE = 0.34  # if this many of the labels in sight have changed, so may those under the hand
_NEARER = 1.4  # a label that has grown by this much is worth reading again
_SAME_PLACE = 0.3


@dataclass(eq=False)
class _Entry:
    label: Label
    """In the panel's coordinates."""
    size: tuple[int, int]
    patch: Image
    read_height_px: float
    strikes: int = 0
    reread: bool = False
    """It has been looked for since it changed."""
    hidden_checks: int = 0

    @property
    def believed(self) -> bool:
        return self.strikes < _STRIKES

    @property
    def is_figures(self) -> bool:
        return any(map(str.isdigit, self.label.text))

    def placed(self, pose: Pose) -> Label:
        return self.label.at(projected(pose, self.label.corners))


class LabelMap:
    def __init__(self) -> None:
        self._entries: list[_Entry] = []

    @property
    def labels(self) -> list[Label]:
        """Those that may be spoken, in the panel's coordinates. Each stays the same object."""
        return [entry.label for entry in self._entries if entry.believed]

    def changed(self, pose: Pose) -> list[Label]:
        """Those that wait to be read anew, in the frame."""
        return [entry.placed(pose) for entry in self._entries if not entry.believed and not entry.reread]

    def settled(self, pose: Pose) -> list[Label]:
        """Those that a look need not read again, in the frame."""
        placed = ((entry.placed(pose), entry) for entry in self._entries if entry.believed)
        return [label for label, entry in placed if label.region.height_px < _NEARER * entry.read_height_px]

    def check(self, grey: Image, clear: Image, pose: Pose) -> None:
        """Compare each label with a frame. A likeness counts even where the hand was thought to be."""
        hidden: list[_Entry] = []
        in_sight: list[_Entry] = []
        for entry in self._entries:
            label = entry.placed(pose)
            whole = is_whole(label, clear)
            if whole or not entry.believed:
                limit = _FIGURE_CHANGED if entry.is_figures else _CHANGED
                if difference(entry.patch, patch(grey, label, entry.size)) < limit:
                    entry.strikes, entry.reread = 0, False
                else:
                    entry.strikes += whole
            entry.hidden_checks = 0 if whole else entry.hidden_checks + 1
            if entry.hidden_checks > _HIDDEN_CLOCK_CHECKS and _CLOCK.search(label.text):
                entry.strikes = max(entry.strikes, _STRIKES)
            (in_sight if whole else hidden).append(entry)
        lasting = [entry for entry in in_sight if not (entry.reread or _CLOCK.search(entry.label.text))]
        if sum(not entry.believed for entry in lasting) >= max(2, _NEW_SCREEN_SHARE * len(lasting)):
            for entry in hidden:
                entry.strikes = max(entry.strikes, _STRIKES)
        self._entries = [entry for entry in self._entries if entry.strikes < _FORGOTTEN_STRIKES]

    def adopt(self, labels: Sequence[Label], grey: Image, clear: Image, pose: Pose) -> None:
        """Take in what was read in a frame, in place of what stood there."""
        to_panel = np.linalg.inv(pose)
        placed = {entry: entry.placed(pose) for entry in self._entries}
        for entry, label in placed.items():
            entry.reread |= not entry.believed and is_whole(label, clear)
        for label in labels:
            old = [
                entry for entry, there in placed.items() if overlap(there.region, label.region) > _SAME_PLACE
            ]
            if any(
                not e.is_figures and label.text != e.label.text and label.text in e.label.text for e in old
            ):
                continue  # the rest of it is behind something
            size, fixed = patch_size(label), label.at(projected(to_panel, label.corners))
            self._entries = [entry for entry in self._entries if entry not in old]
            self._entries.append(_Entry(fixed, size, patch(grey, label, size), label.region.height_px))
