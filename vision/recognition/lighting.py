"""Takes the light's tint and dimness out of a picture, as far as the picture shows them."""

import numpy as np

from vision.recognition.vectors import Vectors

_BRIGHTEST_PERCENT = 6
_DARK_OFFSET = 6  # keeps the noise of near-black pixels from passing as a tint
# Warmth is ln(red/blue). Lamps and shade stay within the first value; from the second on it is wood or paint.
_LAMP_WARMTH, _PAINT_WARMTH = 0.55, 0.85
_GREEN_TOLERANCE = 0.16  # ln(green/√(red·blue)) is near zero for every common light
_WHITE_LEVEL, _MAX_GAIN = 225, 1.9
_LEAST_CONTRAST = 1.15  # with nothing brighter than the rest, grey cannot be told from dim white
_BROWNS = 0.3  # a warm surface that is also dull is more often wood, card or skin than white under a lamp


def _tint(colour: Vectors) -> tuple[float, float]:
    blue, green, red = np.log(colour + _DARK_OFFSET)
    return float(red - blue), float(green - (red + blue) / 2)


def _warmth(brightest: Vectors, thing: Vectors, ground: Vectors) -> float:
    """The tint that the brightest spot shares with what is round the thing. A lamp tints them both."""
    (warmth, green), (ground_warmth, _) = _tint(brightest), _tint(ground)
    if warmth * ground_warmth <= 0:
        return 0.0
    belief = np.interp(abs(warmth), (_LAMP_WARMTH, _PAINT_WARMTH), (1, 0))
    belief *= np.interp(abs(green), (_GREEN_TOLERANCE / 2, _GREEN_TOLERANCE), (1, 0))
    if warmth > _BROWNS and brightest.mean() < 1.5 * min(thing.mean(), ground.mean()):
        belief *= np.interp(brightest.max(), (170, 225), (0.3, 1))
    return float(belief * np.sign(warmth) * min(abs(warmth), 1.3 * abs(ground_warmth)))


def in_white_light(colours: Vectors, thing: Vectors) -> Vectors:
    """Correct the BGR rows `(n, 3)` of a scene. `thing` says how much each belongs to the thing."""
    colours = colours.astype(np.float32)
    levels = colours.mean(axis=1)
    brightest = colours[levels >= np.percentile(levels, 100 - _BRIGHTEST_PERCENT)].mean(axis=0)
    others = colours[thing <= np.percentile(thing, 35)]
    own, ground = np.average(colours, axis=0, weights=thing + 1e-6), np.median(others, axis=0)
    if np.abs(np.log((own + _DARK_OFFSET) / (ground + _DARK_OFFSET))).max() < np.log(_LEAST_CONTRAST) and (
        brightest.mean() < _LEAST_CONTRAST * own.mean() * 1.2
    ):
        return colours  # one even surface says nothing about the light
    gains = np.exp(_warmth(brightest, own, ground) * np.array([0.5, 0, -0.5]))
    gains *= np.clip(_WHITE_LEVEL / max(1.0, float((brightest * gains).max())), 1, _MAX_GAIN)
    return np.clip(colours * gains, 0, 255).astype(np.float32)
