"""Takes the light's tint and dimness out of a picture, as far as the picture shows them."""

import numpy as np

from vision.recognition.vectors import Vectors

_BRIGHTEST_PERCENT = 6
_DARK_OFFSET = 6  # keeps the noise of near-black pixels from passing as a tint
# Warmth is ln(red/blue). Lamps and shade stay within the first value; from the second on it is wood or paint.
_LAMP_WARMTH, _PAINT_WARMTH = 0.55, 0.85
_GREEN_TOLERANCE = 0.16  # ln(green/√(red·blue)) is near zero for every common light
_WHITE_LEVEL, _MAX_GAIN = 225, 1.9
_LEAST_CONTRAST = 0.15  # as a logarithm; in an even picture, grey cannot be told from dim white
_BROWN_WARMTH, _BROWN_CONTRAST = 0.25, 1.7  # warm, dull and of one shade is wood, card or skin, not white
_LIT_LEVELS = (50, 120)  # darker than this, a thing is lifted less: black stays black in any light


def _tint(colour: Vectors) -> tuple[float, float]:
    blue, green, red = np.log(colour + _DARK_OFFSET)
    return float(red - blue), float(green - (red + blue) / 2)


def _belief_in_white(brightest: Vectors, thing: Vectors, ground: Vectors) -> float:
    """From 0 to 1: whether the brightest spot is something white, and so shows the light itself."""
    warmth, green = _tint(brightest)
    belief = np.interp(abs(warmth), (_LAMP_WARMTH, _PAINT_WARMTH), (1, 0))
    belief *= np.interp(abs(green), (_GREEN_TOLERANCE / 2, _GREEN_TOLERANCE), (1, 0))
    if warmth > _BROWN_WARMTH and brightest.mean() < _BROWN_CONTRAST * min(thing.mean(), ground.mean()):
        belief *= np.interp(brightest.max(), (180, _WHITE_LEVEL), (0, 1))
    return float(belief)


def in_white_light(colours: Vectors, thing: Vectors) -> Vectors:
    """Correct the BGR rows `(n, 3)` of a scene. `thing` says how much each belongs to the thing."""
    colours = colours.astype(np.float32)
    levels = colours.mean(axis=1)
    brightest = colours[levels >= np.percentile(levels, 100 - _BRIGHTEST_PERCENT)].mean(axis=0)
    own = np.average(colours, axis=0, weights=thing + 1e-6)
    ground = np.median(colours[thing <= np.percentile(thing, 35)], axis=0)
    if np.ptp(np.log(np.array([brightest, own, ground]) + _DARK_OFFSET), axis=0).max() < _LEAST_CONTRAST:
        return colours
    # A lamp tints everything, so only the tint that the brightest spot shares with the ground is the lamp's.
    limit = 1.3 * _tint(ground)[0]
    warmth = np.clip(_tint(brightest)[0], min(0, limit), max(0, limit))
    belief = _belief_in_white(brightest, own, ground)
    balance = np.exp(belief * warmth * np.array([0.5, 0, -0.5]))
    gain = np.clip(_WHITE_LEVEL / max(1.0, float((brightest * balance).max())), 1, _MAX_GAIN)
    lift = (0.4 + 0.6 * belief) * np.interp(colours.max(axis=1), _LIT_LEVELS, (0.3, 1))
    return np.clip(colours * balance * gain ** lift[:, None], 0, 255).astype(np.float32)
