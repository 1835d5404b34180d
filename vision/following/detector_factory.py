"""Builds a detector by name. Each is imported on demand, so that one's start-up cost is not another's."""

from vision.detectors.detector import Detector
from vision.following.options import FollowerOptions


def make_detector(options: FollowerOptions) -> Detector:
    if options.detector == "skin":
        from vision.detectors.skin import SkinDetector

        return SkinDetector(options.profile, options.fingers)
    if options.detector == "curvature":
        from vision.detectors.curvature import CurvatureDetector

        return CurvatureDetector(options.profile, options.fingers)
    if options.detector == "eigenhand":
        from vision.detectors.eigenhand import EigenhandDetector

        return EigenhandDetector(options.profile)

    from vision.detectors.fused.detector import FusedDetector

    if options.detector == "contour":
        from vision.detectors.contour.detector import ContourDetector

        return ContourDetector(options.profile, options.hand_model, proposer=FusedDetector(options.profile))
    return FusedDetector(options.profile, options.fingers, diagnostics=options.diagnostics)
