"""The other raised fingers of the hand that one tip belongs to."""

import math

from vision.detectors.detector import Fingertip
from vision.detectors.fused.look import Look
from vision.detectors.fused.network import Channel, HeatMapNetwork
from vision.frame import Image

RAISED = 0.4
hand_box = None


def raised_fingers(
    network: HeatMapNetwork, image: Image, tip: Fingertip, look: Look, still: bool
) -> tuple[Fingertip, ...]:
    others = [
        t
        for t in look.tips(Channel.ANY_TIP)
        if t.confidence >= RAISED and math.dist(t.xy, tip.xy) > 0.7 * tip.width_px
    ]
    return (tip, *others)
