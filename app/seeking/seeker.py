"""Works out what some words name, and looks for it in one picture after another."""

from enum import Enum
from functools import cached_property

from app.library.spoken_names import names_meant
from app.library.store import Library
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.frame import Image
from vision.images import read_image
from vision.locating.codes import CodeLocator
from vision.locating.sighting import Locator, Sighting
from vision.locating.taught import TaughtLocator
from vision.recognition.everyday import everyday_words

__all__ = ["Seeker", "Sighting", "Sought"]


class Sought(Enum):
    TAUGHT = "taught"
    CODE = "code"
    EVERYDAY = "everyday"
    """It was not taught, so it is never more than a "might be"."""
    UNKNOWN = "unknown"


class Seeker:
    """Making one runs no network. `look` and `search` block, and are for one thread at a time."""

    def __init__(self, library: Library, words: str, vocabulary: Vocabulary | None = None) -> None:
        self._library, vocabulary = library, vocabulary or english_vocabulary()
        self.names = tuple(names_meant(words, library.object_names()))
        """The taught things that the words fit. All are looked for."""
        codes = ",".join(vocabulary.replies[key] for key in ("sought_barcode", "sought_square_code"))
        if self.names:
            self.sought = Sought.TAUGHT
        elif names_meant(words, codes.split(",")):
            self.sought = Sought.CODE
        else:
            self.sought = Sought.EVERYDAY if words in everyday_words() else Sought.UNKNOWN

    def look(self, image: Image) -> Sighting | None:
        """Look in the next BGR frame of a film. A small thing may take a few looks to be seen."""
        return self._locator and self._locator.locate(image, thorough=False)

    def search(self, image: Image) -> Sighting | None:
        """Look all over a BGR still, which has nothing to do with the last one."""
        return self._locator and self._locator.locate(image, thorough=True)

    @cached_property
    def _locator(self) -> Locator | None:
        if self.sought is Sought.TAUGHT:
            folder, views = self._library.folder, self._library.views
            return TaughtLocator({n: [read_image(folder / v.file) for v in views(n)] for n in self.names})
        return CodeLocator() if self.sought is Sought.CODE else None
