"""Says why a picture gave no answer, and what to do about it."""

from app.telling.statements import Rank, Statement, ranked
from speech.vocabulary import Vocabulary
from vision.frame import Image
from vision.quality.faults import assess
from vision.reading.page import Defect, Page, Side

_MIRRORED = {Side.LEFT: Side.RIGHT, Side.RIGHT: Side.LEFT}
_NO_REMEDY = (Defect.UNCLEAR, Defect.GOES_ON, Defect.CUT)


def cut_off(page: Page, vocabulary: Vocabulary, mirrored: bool) -> list[Statement]:
    """Names the side, as the user has it, on which print runs out of the picture."""
    sides = [_MIRRORED.get(side, side) if mirrored else side for side in page.cut_sides[:1]]
    return ranked(Rank.DOUBT, [vocabulary.reply(f"aim_cut_{side}") for side in sides])


def picture_fault(image: Image, vocabulary: Vocabulary, only_if_sure: bool = False) -> list[Statement]:
    quality = assess(image)
    if quality.fault is None or (only_if_sure and not quality.sure):
        return []
    return ranked(Rank.DOUBT, [vocabulary.reply(quality.fault.reply)])


def print_fault(page: Page, vocabulary: Vocabulary, mirrored: bool) -> list[Statement]:
    """What spoilt most of the print, if the user can mend that."""
    if page.defects[:1] == (Defect.CUT,):
        return cut_off(page, vocabulary, mirrored)
    keys = [f"unread_{defect}" for defect in page.defects[:1] if defect not in _NO_REMEDY]
    if page.defects[:1] == (Defect.SCRIPT,):  # the other causes say themselves that something is wrong
        keys.insert(0, "answer_unread")
    return ranked(Rank.DOUBT, map(vocabulary.reply, keys))
