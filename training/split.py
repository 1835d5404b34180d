"""Which scenes and people the first phase of training never sees."""

import re

HELD_OUT = frozenset(
    {
        *("marble", "plants", "wardrobe", "brown-wall", "window-fields", "corridor", "red-blanket"),
        *("ti1k-hall", "ti1k-desk", "ti1k-rubble", "ti1k-tree", "ti1k-scale"),
        *("hgr1_id02", "hgr1_id06", "hgr1_id07", "hgr2B_id05", "hgr2B_id06"),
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
