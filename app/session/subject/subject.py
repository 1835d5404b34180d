"""The thing that is being asked about or taught."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from app.library.store import Library
from app.telling.sight import Sight
from speech.request import Request
from vision.frame import Image

if TYPE_CHECKING:
    from app.telling.answer import Answer


@dataclass(eq=False)
class Subject(Sight):
    """One cut-out on its way. Each field is written by one thread only."""

    library: Library
    request: Request | None = None
    """What was last asked of it. None is "tell"."""
    kept: bool = False
    """It has been snapped. One that was only pointed at is stored nowhere."""
    tight: Image | None = None
    tightened: threading.Event = field(default_factory=threading.Event)
    saved_id: int | None = None
    opening: str = ""
    """The answer's first sentences, known while the rest is still being read."""
    offline: Answer | None = None
    told: Answer | None = None

    def tight_cutout(self, wanted: bool) -> Image | None:
        """The cut-out tightened to the thing, if it is wanted and there is one. It may wait for it."""
        return self.tight if wanted and self.kept and self.tightened.wait() else None

    def cutout(self, tight: bool) -> Image:
        """What may be stored or sent."""
        tightened = self.tight_cutout(tight)
        return self.snap.cutout if tightened is None else tightened
