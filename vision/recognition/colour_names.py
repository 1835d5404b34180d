"""The colour of a circled thing, in the words that people use."""

from dataclasses import dataclass

import cv2
import numpy as np

from vision.frame import Image
from vision.images import shrunk_to
from vision.recognition.colour import thing_and_rim
from vision.recognition.lighting import in_white_light
from vision.recognition.pictures import is_grey
from vision.recognition.vectors import Vectors

# Each hue's name holds up to this angle, in degrees.
_HUES = {"red": 14, "orange": 43, "yellow": 68, "green": 163, "turquoise": 188, "blue": 255, "purple": 305}
COLOURS = (*_HUES, "pink", "brown", "beige", "black", "grey", "white")
# A shade is said when the brightest channel, from 0 to 1, is under the first or the darkest over the second.
_SHADES = {
    "grey": (0.38, 0.64),
    "red": (0.45, 1),
    "green": (0.36, 0.55),
    "blue": (0.42, 0.52),
    "brown": (0.3, 1),
}
# Light and shadow turn each of these into the other, so they are not two colours of one thing.
_NEIGHBOURS = (
    *({"grey", other} for other in ("white", "black", "beige")),
    *({"brown", other} for other in ("beige", "orange", "red", "black", "yellow")),
    *({"orange", other} for other in ("red", "yellow", "beige")),
    *({"turquoise", other} for other in ("green", "blue")),
    *({"pink", other} for other in ("red", "purple")),
    *({"beige", other} for other in ("white", "yellow")),
)
_SIDE_PX = 72
_SECOND_SHARE = 0.45  # of the first colour's weight
_SHADING_SHARE = 0.55  # of grey's weight
_HUE_FAVOUR = 1.3  # shadows and glints are colourless on a thing of any colour
_DARKEST_LEVEL = 20  # if nothing is brighter, the lens is covered or the room is dark


@dataclass(frozen=True)
class Colouring:
    """With no `first`, the picture is too dark, or is black and white."""

    first: str | None = None
    second: str | None = None
    too_dark: bool = False


def colour_words() -> tuple[str, ...]:
    dark = [f"dark {colour}" for colour in _SHADES]
    return (*COLOURS, *dark, *(f"light {colour}" for colour, (_, light) in _SHADES.items() if light < 1))


def _name_each(colours: Vectors) -> Vectors:
    """The index in `COLOURS` of each BGR row."""
    hue, saturation, value = cv2.cvtColor(colours[None] / np.float32(255), cv2.COLOR_BGR2HSV)[0].T
    names = np.searchsorted(list(_HUES.values()), hue)
    reddish, warm = (hue < 14) | (hue >= 338), (hue >= 14) & (hue < 52)
    plain = (
        (saturation < 0.15)
        | (saturation * value < 0.085)
        | ((hue > 188) & (saturation * value < 0.13) & (hue < 255))
    )
    rules = {  # a later rule overrides an earlier one
        "red": reddish,
        "pink": ((hue >= 305) & ~reddish) | (reddish & (saturation < 0.45) & (value > 0.62)),
        "purple": (names == COLOURS.index("purple")) | ((hue >= 305) & ~reddish & (value < 0.55)),
        "green": (names == COLOURS.index("green")) | ((hue >= 52) & (hue < 188) & (value < 0.64)),
        "brown": (warm & (value < 0.66))
        | (warm & (hue < 41) & (saturation < 0.58) & (value < 0.85))
        | ((hue < 14) & (saturation < 0.5) & (value <= 0.62)),
        "beige": warm & (saturation < np.where((value > 0.85) & (hue < 44), 0.46, 0.36)) & (value >= 0.62),
        "grey": plain,
        "white": plain & (value > 0.76),
        "black": (plain & (value < 0.29)) | (value < 0.15),
    }
    for name, holds in rules.items():
        names[holds] = COLOURS.index(name)
    return names


def _settle_grey(votes: Vectors) -> None:
    """Give grey's votes to white or to black if that has many: the grey is then its shade, or its sheen."""
    grey, rival = COLOURS.index("grey"), max(map(COLOURS.index, ("black", "white")), key=votes.__getitem__)
    if votes[rival] > _SHADING_SHARE * votes[grey]:
        votes[rival], votes[grey] = votes[rival] + votes[grey], 0


def _is_photo(pixels: Image) -> bool:
    """Whether there are many shades, as there are not in a drawing or on a plain surface."""
    return int(np.count_nonzero(np.bincount(pixels.ravel() // 16) > pixels.size / 50)) > 6


def _shaded(name: str, colour: Vectors) -> str:
    dark, light = _SHADES.get(name, (0, 1))
    if colour.max() < dark * 255:
        return f"dark {name}"
    return f"light {name}" if colour.min() > light * 255 else name


def name_colours(image: Image, surroundings: bool = False) -> Colouring:
    """The one or two main colours of what is opaque. With `surroundings`, the rest shows the light."""
    if image.ndim == 2:
        image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)
    if image.shape[2] == 4 and not surroundings:
        x, y, w, h = cv2.boundingRect(np.ascontiguousarray(image[..., 3]))
        image = image[y : y + h, x : x + w] if w else image
    small = shrunk_to(image, _SIDE_PX)
    pixels = np.ascontiguousarray(small[..., :3])
    inside = small[..., 3] >= small[..., 3].max() if small.shape[2] == 4 else np.ones(small.shape[:2], bool)
    seen = np.ones_like(inside) if surroundings else inside
    if np.percentile(pixels[seen].max(axis=1), 99) < _DARKEST_LEVEL:
        return Colouring(too_dark=True)
    weights, rim = (part[seen] for part in thing_and_rim(pixels, inside))
    colours = in_white_light(pixels[seen], weights)
    names = _name_each(colours)
    votes = np.bincount(names, weights, len(COLOURS)).astype(float)
    votes[: COLOURS.index("brown")] *= _HUE_FAVOUR
    _settle_grey(votes)
    first, *others = (COLOURS[index] for index in np.argsort(-votes))
    # A black-and-white photo of a red thing is grey, and a camera never gives a grey thing so exactly.
    if first == "grey" and is_grey(pixels[seen][None]) and _is_photo(pixels[seen]):
        return Colouring()
    ground = COLOURS[np.bincount(names[rim]).argmax()]
    second = next(other for other in others if other != ground and {first, other} not in _NEIGHBOURS)
    counts = votes[COLOURS.index(second)] >= _SECOND_SHARE * votes.max()
    own = np.average(colours, axis=0, weights=weights * (names == COLOURS.index(first)) + 1e-12)
    return Colouring(_shaded(first, own), second if counts else None)
