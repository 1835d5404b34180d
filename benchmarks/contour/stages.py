"""The real backgrounds and the rendered people of the trials."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.contour.rendering import Person
from vision.frame import Box, Image
from vision.images import read_image

_DESK = "stills/no-hand/tumdesk_{}.jpg"
# A plain background is a bare piece of floor or wall, cut from a photograph and enlarged.
_BACKGROUNDS: dict[tuple[str, str], list[tuple[str, Box | None]]] = {
    ("tuning", "plain"): [
        (_DESK.format(8), Box(150, 250, 300, 225)),
        (_DESK.format(10), Box(60, 350, 120, 90)),
    ],
    ("tuning", "clutter"): [
        (_DESK.format(1), None),
        (_DESK.format(9), None),
        ("reading/text/scenetext01.jpg", None),
    ],
    ("held-out", "plain"): [
        (_DESK.format(6), Box(400, 220, 240, 180)),
        (_DESK.format(3), Box(170, 10, 130, 98)),
        (_DESK.format(2), Box(0, 300, 110, 82)),
        ("reading/text/scenetext_segmented_word05.jpg", None),
    ],
    ("held-out", "clutter"): [
        (_DESK.format(4), None),
        (_DESK.format(5), None),
        (_DESK.format(7), None),
        ("reading/text/scenetext_segmented_word01.jpg", None),
    ],
}
_PEOPLE = {
    "tuning": [
        Person((120, 150, 200), 4.2, 1.0, 42),
        Person((50, 70, 110), 3.7, 1.1, 50, thumb_on_left=True),
        Person((85, 120, 170), 4.5, 0.95, 46),
    ],
    "held-out": [
        Person((150, 170, 220), 4.0, 1.05, 48, thumb_on_left=True),
        Person((75, 105, 160), 4.4, 0.92, 44),
        Person((105, 135, 180), 3.6, 1.0, 53),
        Person((40, 55, 90), 4.3, 1.08, 45, thumb_on_left=True),
    ],
}


class Stage(NamedTuple):
    background: Image
    person: Person


def stages(data: Path, split: str, kind: str) -> list[Stage]:
    """`split` is `tuning` or `held-out`; `kind` is `plain` or `clutter`."""
    return [
        Stage(box.crop(read_image(data / name)) if box else read_image(data / name), person)
        for (name, box), person in zip(_BACKGROUNDS[split, kind], _PEOPLE[split], strict=False)
    ]
