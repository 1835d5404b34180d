"""Works out what some words name, and looks for it in one picture after another."""

from enum import Enum
from functools import cached_property, partial

from app.errors import AppError
from app.library.spoken_names import names_meant
from app.library.store import Library
from app.seeking.views import Views
from speech.vocabulary import Vocabulary, english_vocabulary, plain_words
from vision.frame import Image
from vision.locating.codes import CodeLocator
from vision.locating.everyday import EverydayLocator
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


def _are_all_of(words: str, name: str) -> bool:
    """Whether the words hold the whole name, where "bar" is only a part of "bar code"."""
    return bool(names_meant(words, [name]) and names_meant(name, [words]))


def _everyday_names(words: str, vocabulary: Vocabulary) -> list[str]:
    """ "Remote" is a remote control. A letter or two is a key, and no part of "t-shirt"."""
    called = {name: vocabulary.names.get(name, name) for name in everyday_words()}
    meant = names_meant(words, called.values()) if len(plain_words(words)) > 2 else []
    return [name for name, spoken in called.items() if spoken in meant]


class Seeker:
    """Making one runs no network. `look` and `search` block, and are for one thread at a time."""

    def __init__(self, library: Library, words: str, vocabulary: Vocabulary | None = None) -> None:
        self._library, vocabulary = library, vocabulary or english_vocabulary()
        bars, self._square = (
            any(_are_all_of(words, name) for name in vocabulary.replies[key].split(","))
            for key in ("sought_barcode", "sought_square_code")
        )
        names = names_meant(words, library.object_names())
        self.whole_name = any(_are_all_of(words, name) for name in names)
        """Whether the words are a taught thing's whole name. Then "panic button" is no panel's label."""
        self.names = tuple(names if self.whole_name or not (bars or self._square) else ())
        """The taught things that the words fit. All are looked for."""
        self._everyday = _everyday_names(words, vocabulary)
        if self.names:
            self.sought = Sought.TAUGHT
        elif bars or self._square:
            self.sought = Sought.CODE
        else:
            self.sought = Sought.EVERYDAY if self._everyday else Sought.UNKNOWN

    def look(self, image: Image) -> Sighting | None:
        """Look in the next BGR frame of a film. A small thing may take a few looks to be seen."""
        return self._locator.locate(image, thorough=False) if self._locator else None

    def search(self, image: Image) -> Sighting | None:
        """Look all over a BGR still, which has nothing to do with the last one."""
        return self._locator.locate(image, thorough=True) if self._locator else None

    @cached_property
    def _locator(self) -> Locator | None:
        if self.sought is Sought.CODE:
            return CodeLocator(self._square)
        if self.sought is Sought.EVERYDAY:
            return EverydayLocator(self._everyday)
        if self.sought is Sought.UNKNOWN:
            return None
        views = Views(self._library, self.names)
        if not any(map(views.template, sought := views.sought())):
            raise AppError(f"The pictures of {self.names[0]!r} are lost or blank. Teach it again.")
        return TaughtLocator([(view.name, partial(views.template, view)) for view in sought], views.rivals)
