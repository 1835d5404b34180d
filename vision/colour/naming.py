"""Names the colour of a thing."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from assets import asset_path
from vision.colour.patches import Patch, find_patches
from vision.colour.thing import describe_cells, find_pattern, thing_in_cells
from vision.colour.view import view_of
from vision.frame import Image
from vision.networks.perceptron import Floats, Perceptron
from vision.recognition.pictures import is_grey

FILE_NAME = "colour-names.npz"
COLOURS = (
    *("black", "grey", "white", "red", "orange", "yellow", "green"),
    *("blue", "navy", "purple", "pink", "brown", "beige"),
)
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
    *({"grey", other} for other in ("white", "black", "beige", "blue", "navy")),
    *({"brown", other} for other in ("beige", "orange", "red", "black", "yellow")),
    *({"orange", other} for other in ("red", "yellow", "beige")),
    *({"navy", other} for other in ("black", "blue", "purple")),
    *({"pink", other} for other in ("red", "purple")),
    *({"beige", other} for other in ("white", "yellow")),
)
_SECOND_SHARE = 0.45  # of the first colour's area
_NEAR_ODDS = 0.3  # beside the best name's probability
_CYAN_DEGREES, _TURQUOISE_DEGREES = 196, 25  # people call the hues about cyan both blue and green
_WHITE_LEVEL = 215  # once the light is allowed for; such a grey is as light as anything in its scene
_DARKEST_LEVEL = 20  # if nothing is brighter, the lens is covered or the room is dark
_DIM_LEVEL = 45  # if nothing is brighter, any colour may look black


@dataclass(frozen=True)
class Colouring:
    """With no `first`, the picture is too dark, or is black and white."""

    first: str | None = None
    second: str | None = None
    """The colour of another large part."""
    too_dark: bool = False
    near: str | None = None
    """Another name that the first colour may deserve."""
    pattern: str | None = None
    """`striped`, `checked` or `patterned`, when that is sure."""
    poor_light: bool = False
    """The light is so dim that `first` is only how the thing looks."""


def colour_words() -> tuple[str, ...]:
    dark = [f"dark {colour}" for colour in _SHADES]
    return (*COLOURS, *dark, *(f"light {colour}" for colour, (_, light) in _SHADES.items() if light < 1))


@cache
def _shipped_rule() -> Perceptron:
    return Perceptron.load(asset_path(FILE_NAME))


def _is_photo(pixels: Image) -> bool:
    """Whether there are many shades, as there are not in a drawing or on a plain surface."""
    return int(np.count_nonzero(np.bincount(pixels.ravel() // 16) > pixels.size / 50)) > 6


def _shaded(name: str, colour: Floats) -> str:
    dark, light = _SHADES.get(name, (0, 1))
    if colour.max() < dark * 255:
        return f"dark {name}"
    return f"light {name}" if colour.min() > light * 255 else name


def name_patches(patches: list[Patch], rule: Perceptron) -> Colouring:
    odds = rule.probabilities(np.array([patch.measures for patch in patches]))
    # Navy is a blue, so doubt between the two is no doubt about the hue.
    blues = [COLOURS.index("blue"), COLOURS.index("navy")]
    odds[:, blues] = np.eye(2)[odds[:, blues].argmax(axis=1)] * odds[:, blues].sum(axis=1, keepdims=True)
    shares = np.array([patch.share for patch in patches])
    best = int((shares @ odds).argmax())
    main = int((shares * odds[:, best]).argmax())
    first, names = COLOURS[best], [COLOURS[index] for index in odds.argmax(axis=1)]
    rival = next(int(index) for index in np.argsort(-odds[main]) if index != best)
    near = COLOURS[rival] if odds[main, rival] >= _NEAR_ODDS * odds[main, best] else None
    if first == "grey" and patches[main].colour.min() > _WHITE_LEVEL:
        first, near = "white", "grey"
    off_cyan = patches[main].hue_degrees - _CYAN_DEGREES
    if first in ("blue", "green") and abs(off_cyan) < _TURQUOISE_DEGREES:
        first, near = ("blue", "green") if off_cyan > 0 else ("green", "blue")
    seconds = (
        name
        for name, share in zip(names, shares, strict=True)
        if name not in (first, near)
        and {first, name} not in _NEIGHBOURS
        and share >= _SECOND_SHARE * shares[main]
    )
    return Colouring(_shaded(first, patches[main].colour), next(seconds, None), near=near)


def name_colours(image: Image, surroundings: bool = False) -> Colouring:
    """The colours of the thing in a grey or BGR frame, or of the thing within a BGRA picture's opaque part.

    With `surroundings`, the clear pixels are the real scene, and show the light. Any thread may call it.
    """
    view = view_of(image, surroundings)
    seen = view.seen
    brightest = float(np.percentile(seen.max(axis=1), 99))
    if brightest < _DARKEST_LEVEL:
        return Colouring(too_dark=True)
    cells = describe_cells(view)
    shares = thing_in_cells(cells)
    found = name_patches(find_patches(view, shares), _shipped_rule())
    # A black-and-white photo of a red thing is grey, and a camera never gives a grey thing so exactly.
    if "grey" in f"{found.first} {found.near}" and is_grey(seen[None]) and _is_photo(seen):
        return Colouring()
    return replace(found, pattern=find_pattern(cells, shares), poor_light=brightest < _DIM_LEVEL)
