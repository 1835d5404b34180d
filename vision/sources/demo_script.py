"""What happens in the demo, and when. Points are x + iy, in pixels of the desk at the 640x480 size."""

import cmath
import math
from dataclasses import dataclass

VIEW_SIZE = (640, 480)
DESK_SIZE = (700, 530)  # larger than the view, which sways over it
HAND_SIZE = (230, 600)
HAND_PAD = 50 + 24j
PANEL_SIZE = (400, 410)
FINGER_PX = 28
ART_ZOOM = 2
"""The stored pictures are this many times the sizes above."""


@dataclass(frozen=True)
class Thing:
    """Something that the hand circles. `reach` holds the loop's half width and half height."""

    name: str
    about: str
    centre: complex
    reach: complex


THINGS = (
    Thing("compass", "Its red needle points north.", 160 + 250j, 80 + 84j),
    Thing("cassette", "Ninety minutes of songs for the car.", 342 + 172j, 106 + 82j),
    Thing("cup of matcha", "Green tea, whisked, with milk.", 526 + 262j, 86 + 84j),
)
# Seconds into each thing's round. The pauses leave time for the spoken replies.
_ENTER_S, _ARRIVE_S, _CIRCLE_S, _CIRCLED_S, _LEAVE_S, _GONE_S = 0.1, 0.9, 1.3, 3.9, 4.4, 5.1
_WORDS = ((1.1, "start"), (4.2, "stop"), (5.4, "snap"), (6.4, "tell"))
ROUND_S = 10.0
EXPLORING_FROM_S = ROUND_S * len(THINGS)
DEMO_SECONDS = EXPLORING_FROM_S + ROUND_S
_BUTTON_ROWS = (("Popcorn", "Defrost", "Reheat"), "123", "456", ("Stop Clear", "0", "Start"))
BUTTONS = {
    words: complex(112 * (column - 1), 68 * row - 66)
    for row, buttons in enumerate(_BUTTON_ROWS)
    for column, words in enumerate(buttons)
}
"""Each one's place, from the panel's middle."""
# The last round: a panel slides in, and the finger comes to each of these buttons at this time.
TOUCHED = (("Defrost", 4.1), ("3", 5.3), ("5", 6.5), ("Start", 7.7))
_SLIDE_S, _GLIDE_S, _LIFT_S, _EXPLORE_WORDS = 0.6, 0.55, 8.5, ((0.7, "explore"), (8.7, "stop"))
DEMO_COMMANDS = ",".join(
    f"{n * ROUND_S + t:g}:{word}"
    for n, words in enumerate([*[_WORDS] * len(THINGS), _EXPLORE_WORDS])
    for t, word in words
)
_PANEL_PLACE, _PANEL_OFF_STAGE = 350 + 258j, -230 + 258j
_TURNS = 1.04  # people overshoot
_OFF_STAGE = 470 + 570j
_ELBOW = 620 + 1150j


def _exploring_s(t: float) -> float:
    """Seconds into the last round; negative before it."""
    return t % DEMO_SECONDS - EXPLORING_FROM_S


def panel_at(t: float) -> complex | None:
    """Where the panel's middle is, if it is on the desk."""
    t = _exploring_s(t)
    present = _eased(t, 0, _SLIDE_S) - _eased(t, ROUND_S - _SLIDE_S, ROUND_S)
    return _PANEL_OFF_STAGE + present * (_PANEL_PLACE - _PANEL_OFF_STAGE) if present else None


def _pad_on_panel(t: float) -> complex:
    pad = _OFF_STAGE
    for index, (words, arrival_s) in enumerate(TOUCHED):
        glide_s = _GLIDE_S if index else 2 * _GLIDE_S
        pad += _eased(t, arrival_s - glide_s, arrival_s) * (_PANEL_PLACE + BUTTONS[words] + 8j - pad)
    return pad + _eased(t, _LIFT_S, _LIFT_S + _GLIDE_S) * (_OFF_STAGE - pad)


def pad_at(t: float) -> complex:
    """Where the pad of the index finger is."""
    if _exploring_s(t) >= 0:
        return _pad_on_panel(_exploring_s(t))
    thing, t = THINGS[int(t % DEMO_SECONDS // ROUND_S)], t % ROUND_S
    angle = 0.9 - 2 * math.pi * _TURNS * _eased(t, _CIRCLE_S, _CIRCLED_S)
    unsteady = 1 + 0.025 * math.sin(3 * angle + 1) + 0.006 * angle
    on_loop = thing.centre + unsteady * complex(
        thing.reach.real * math.cos(angle), thing.reach.imag * math.sin(angle)
    )
    present = _eased(t, _ENTER_S, _ARRIVE_S) - _eased(t, _LEAVE_S, _GONE_S)
    return _OFF_STAGE + present * (on_loop - _OFF_STAGE)


def hand_turn(pad: complex) -> complex:
    """The hand's rotation, as a unit complex number: the arm swings from the elbow."""
    return (_ELBOW - pad) / abs(_ELBOW - pad) / 1j


def head_sway(t: float) -> tuple[complex, complex]:
    """The view's rotation about its centre, and its shift. Both end the demo as they began it."""
    last_s = _exploring_s(t)
    swayed_s = t % DEMO_SECONDS if last_s < 0 else 3 * math.sin(math.pi * last_s / ROUND_S)  # there and back
    phase = 2 * math.pi * swayed_s / EXPLORING_FROM_S
    shift = complex(13 * math.sin(4 * phase) + 3 * math.sin(11 * phase), 8 * math.sin(5 * phase))
    return cmath.rect(1, 0.014 * math.sin(3 * phase)), shift


def _eased(t: float, start_s: float, end_s: float) -> float:
    return (1 - math.cos(math.pi * min(max((t - start_s) / (end_s - start_s), 0), 1))) / 2
