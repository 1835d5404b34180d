"""Finds where a drawn shape lies in a still, to give the editor a start."""

import numpy as np

from trackers.particles.dynamics import Floats
from vision.detectors.contour.detector import ContourDetector
from vision.detectors.contour.hand_model import HandModel, HandShape
from vision.detectors.contour.templates import placed, upright_poses
from vision.detectors.detector import Detector, Search
from vision.errors import VisionError
from vision.frame import Frame, Image


def control_points_on(
    image: Image, shape: HandShape, thumb: float, proposer: Detector | None = None
) -> Floats:
    """The shape's control points, in pixels, on the picture's hand. `thumb` is 1 for point, 0 for click."""
    detector, frame = ContourDetector(hand_model=HandModel((shape,)), proposer=proposer), Frame(image)
    found = detector.detect(frame, Search(frame.box, still=True)).tips
    if not (found and detector.fit):
        raise VisionError("No pointing hand was found in this picture. Place the outline yourself.")
    click, point = upright_poses(shape) * np.array([-1 if detector.fit.template else 1, 1])
    return placed(click + thumb * (point - click), detector.fit.state) * min(frame.size)
