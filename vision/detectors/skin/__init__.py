"""The detector of Dominguez and others (2006): mean shift, skin regions, moments and curvature."""

from vision.detectors.skin.detector import SkinDetector

__all__ = ["SkinDetector"]
