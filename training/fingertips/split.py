"""Which scenes and people training never sees."""

import re
import zlib

_HELD_OUT = frozenset(
    {
        *("marble", "plants", "wardrobe", "red-blanket"),
        *("ti1k-desk", "ti1k-tree", "ti1k-scale"),
        *("hgr1_id02", "hgr1_id06", "hgr2B_id05"),
        *("count", "mufaddal"),
    }
)
# TI1K names no scenes. These are model-labelled: the last picture number of each run of one place.
_TI1K_RUNS = (
    (420, "garden"),
    (534, "classroom"),
    (667, "hall"),
    (750, "classroom"),
    (838, "desk"),
    (873, "rubble"),
    (900, "tree"),
    (919, "garden"),
    (930, "classroom"),
    (939, "hall"),
    (958, "classroom"),
    (979, "desk"),
    (990, "rubble"),
    (1000, "tree"),
)


def is_held_out(scene: str) -> bool:
    """Sets of many people or rooms name them `set/who`, and give up a fifth by a hash of that name."""
    return zlib.crc32(scene.encode()) % 5 == 0 if "/" in scene else scene in _HELD_OUT


def is_for_tuning(scene: str) -> bool:
    """Thresholds are chosen on this half of what is held out, and figures are reported on the other."""
    return zlib.crc32(scene.encode()) // 5 % 2 == 0


def person_of(data_set: str, name: str, label: dict) -> str:
    """Who, or which room, a picture of `hands/` shows. Sets of one or two people stay whole."""
    if data_set == "backdrop-rooms":
        return f"{data_set}/{name}"
    return f"{data_set}/{label['person']}" if data_set in ("hagrid", "webcam-signs") else data_set


def scene_of(data_set: str, stem: str, named: str | None = None) -> str:
    """The scene or person of a file in `data_set`; `named` is what its label file says, if anything."""
    if named:
        return named
    if data_set == "hgr":
        return re.sub(r"^\d_._|_\d+$", "", stem)
    if stem.startswith("TI1K_IMAGE"):
        return "ti1k-" + next(place for last, place in _TI1K_RUNS if int(stem[-4:]) <= last)
    if data_set == "ti1k":
        return "ti1k-scale" if stem.startswith("scale") else "ti1k-bed"
    return stem.split("_")[0]
