"""What `encircle find` does with one picture: things and codes are the seeker's, and words the reader's."""

from functools import cached_property

from rapidfuzz import fuzz

from app.library.store import Library
from app.seeking.seeker import Seeker, Sighting, Sought
from app.telling.plain_text import one_line
from app.touching.matching import best_label, names_label
from speech.vocabulary import Vocabulary, plain_words
from vision.frame import Box, Image, Size
from vision.images import without_alpha
from vision.panels.reading import read_labels
from vision.reading.place import Place
from vision.reading.reader import TextReader

_THIRDS = (
    ("top_left", "top", "top_right"),
    ("left", "middle", "right"),
    ("bottom_left", "bottom", "bottom_right"),
)
_NEAR_SPELLING = 80  # of 100


def sighting_row(sighting: Sighting | None) -> dict[str, object]:
    box = sighting and [int(part) for part in sighting.box]
    sure = bool(sighting and sighting.sure)
    name = sighting.name if sighting else ""
    return {"box": box if sure else None, "maybe": None if sure else box, "name": name or None}


def _only_nearly(words: str, printed: str) -> bool:
    """Whether a long word is spelt nearly as printed: "buttery" may be a misread "battery", or not."""
    joined = plain_words(printed).replace(" ", "")
    long = [word for word in plain_words(words).split() if len(word) > 4 and word not in joined]
    return any(len(joined) > 4 and fuzz.partial_ratio(word, joined) >= _NEAR_SPELLING for word in long)


class PictureSearch:
    def __init__(self, library: Library, words: str, vocabulary: Vocabulary) -> None:
        self._seeker, self._words, self._vocabulary = Seeker(library, words, vocabulary), words, vocabulary
        self._only_print = names_label(words) and not self._seeker.whole_name
        self.untaught = not self._only_print and self._seeker.sought in (Sought.EVERYDAY, Sought.UNKNOWN)

    def search(self, image: Image) -> Sighting | None:
        image = without_alpha(image)
        printed = self._in_print(image) if self._only_print or self.untaught else None
        return printed or (None if self._only_print else self._seeker.search(image))

    def in_words(self, sighting: Sighting | None, size: Size) -> str:
        if sighting is None:
            return self._vocabulary.reply("picture_not_found", name=f'"{one_line(self._words)}"')
        column, row = (min(2, int(3 * at / side)) for at, side in zip(sighting.box.centre, size, strict=True))
        return self._vocabulary.reply(
            "picture_found" if sighting.sure else "picture_maybe",
            name=f'"{one_line(sighting.name or self._words)}"',
            where=self._vocabulary.reply(f"picture_{_THIRDS[row][column]}"),
        )

    @cached_property
    def _reader(self) -> TextReader:
        return TextReader()

    def _in_print(self, image: Image) -> Sighting | None:
        label = best_label(self._words, read_labels(self._reader.networks, image))
        seen = Sighting(label.box, not _only_nearly(self._words, label.text)) if label else None
        if label is None or label.running or not (seen and seen.sure):
            seen = self._on_page(image) or seen
        return seen and Sighting(seen.box.clipped((image.shape[1], image.shape[0])), seen.sure)

    def _on_page(self, image: Image) -> Sighting | None:
        """The very words, in running print or on a page that lies askew."""
        wanted = plain_words(self._words).split()
        words = [
            (part, word) for word in self._reader.read(image).words for part in plain_words(word.text).split()
        ]
        for start in range(len(words) if wanted else 0):
            run = words[start : start + len(wanted)]
            if [part for part, _ in run] == wanted:
                left, top, right, bottom = map(round, Place.around(word.place for _, word in run).box)
                return Sighting(Box(left, top, right - left, bottom - top), sure=True)
        return None
