"""Learns a skin profile from pictures in which a box marks a patch of the hand."""

from collections.abc import Sequence

from vision.calibration.hand_check import HandCheck
from vision.errors import VisionError
from vision.frame import Box, Image
from vision.skin.profile import SkinProfile
from vision.skin.sample import HandSample, fit_profile

_MIN_BOX_SIDE_PX = 4
_MAX_BOX_SHARE = 0.5  # of the picture: the rest has to show the background


def learn_profile(samples: Sequence[tuple[Image, Box]]) -> SkinProfile:
    """Learn from BGR pictures, each with a box that holds only skin or glove.

    The rest of the hand is found from the box, and all else is taken as background. A sample with no hand
    in it raises VisionError.
    """
    if not samples:
        raise VisionError("There is nothing to learn from. Give at least one picture of a hand.")
    check = HandCheck()
    hands = []
    for number, (image, box) in enumerate(samples, 1):
        which = f"Picture {number}: " if len(samples) > 1 else ""
        height, width = image.shape[:2]
        box = box.clipped((width, height))
        if min(box.w, box.h) < _MIN_BOX_SIDE_PX or box.w * box.h > _MAX_BOX_SHARE * width * height:
            raise VisionError(
                f"{which}The box must cover from {_MIN_BOX_SIDE_PX}x{_MIN_BOX_SIDE_PX} pixels to half of the "
                f"{width}x{height} picture. Mark a patch on the back of the hand."
            )
        hands.append(HandSample.of(image, box))
        if problem := check.judge(hands[-1]).problem:
            raise VisionError(which + problem.value)
    return fit_profile(hands)
