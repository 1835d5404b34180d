"""The hand tracker of Asaari and Suandi: skin and motion, an adaptive Kalman filter, and an eigenspace."""

from vision.detectors.eigenhand.detector import EigenhandDetector

__all__ = ["EigenhandDetector"]
