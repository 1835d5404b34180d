"""Paints with their names, from the xkcd colour survey (Munroe, CC0), which Matplotlib carries."""

from functools import cache

import numpy as np
from matplotlib.colors import XKCD_COLORS, rgb_to_hsv, to_rgb
from numpy.random import Generator

from vision.colour.naming import COLOURS
from vision.frame import Image

_ALSO_CALLED = {
    "red": "maroon burgundy wine crimson scarlet cherry",
    "green": "olive lime mint sage emerald forest",
    "purple": "lilac lavender violet plum aubergine eggplant grape",
    "pink": "rose fuchsia blush",
    "beige": "tan sand taupe putty sandstone",
    "yellow": "mustard lemon gold",
    "brown": "chocolate coffee cocoa",
    "blue": "azure sky cobalt denim cerulean",
}
_BLUE_GREENS = ("teal", "turquoise", "aqua", "cyan", "aquamarine")
_GREY_LEVELS = {"black": (10, 48), "grey": (70, 195), "white": (222, 255)}  # the survey has few of these
Paint = tuple[Image, tuple[str, ...]]


def _names(title: str, rgb: tuple[float, float, float]) -> tuple[str, ...]:
    """The last word is the colour, and a colour before it is true as well."""
    words, (hue, _, value) = title.split(), rgb_to_hsv(rgb)
    known = {word: name for name in COLOURS for word in (name, *_ALSO_CALLED.get(name, "").split())}
    if words[-1] in _BLUE_GREENS:
        return ("blue", "green") if hue > 0.49 else ("green", "blue")
    if words[-1] not in known:
        return ()
    names = tuple(dict.fromkeys(known[word] for word in reversed(words) if word in known))
    return ("navy", *names[1:]) if names[0] == "blue" and value < 0.42 else names


@cache
def _paints() -> dict[str, list[Paint]]:
    paints: dict[str, list[Paint]] = {name: [] for name in COLOURS}
    for title, code in XKCD_COLORS.items():
        rgb = to_rgb(code)
        if names := _names(title.removeprefix("xkcd:"), rgb):
            paints[names[0]].append((np.array(rgb[::-1]) * 255, names))
    return paints


def any_paint(random: Generator) -> Paint:
    """BGR, a little duller than on a screen, and its names."""
    name = str(random.choice([*COLOURS, "blue", "green", "grey"]))
    if name in _GREY_LEVELS and (name != "grey" or random.random() < 0.6):
        return random.uniform(*_GREY_LEVELS[name]) * random.normal(1, 0.012, 3), (name,)
    colour, names = _paints()[name][random.integers(len(_paints()[name]))]
    return colour + (colour.max() - colour) * random.uniform(0, 0.25), names
