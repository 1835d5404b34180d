"""The names by which users choose a method. Nothing slow is imported here, so that --help can list them."""

DETECTORS = ("fused", "skin", "curvature", "eigenhand", "contour")
TRACKERS = ("robust", "kalman", "robust-cv", "kalman-cv", "three-point", "adaptive")
WINDOWS = ("predicted", "previous", "full")
MAX_FINGERS = 5
