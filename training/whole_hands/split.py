"""The clips that set no weight of `eigenhand`. No webcam or TI1K clip is trained on."""

HELD_OUT_SCENES = frozenset(
    {"marble", "plants", "wardrobe", "brown-wall", "window-fields", "corridor", "red-blanket"}
)
"""Of EgoGestAR."""
HELD_OUT_SOURCES = frozenset({"dim", "lujun", "mufaddal"})
"""Of the assorted clips, whose names begin with their source."""
