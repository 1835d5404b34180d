"""The detector of Dominguez, Keaton and Sayed: mean shift, skin regions, moments and curvature."""

from vision.detectors.finger_search import FingerSearch
from vision.skin.mean_shift import segment
from vision.skin.profile import SkinProfile


class SkinDetector(FingerSearch):
    """Segments by mean shift in HSV, keeps the skin-coloured regions, and finds the finger by its shape."""

    def __init__(self, profile: SkinProfile | None = None, fingers: int = 1) -> None:
        super().__init__(profile, fingers, segment)
