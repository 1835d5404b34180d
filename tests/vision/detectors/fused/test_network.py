import numpy as np
import pytest

from vision.detectors.fused.detector import FusedDetector
from vision.detectors.fused.network import FINDER_FILE, FOLLOWER_FILE, Channel, Networks
from vision.errors import VisionError
from vision.following.follower import FingerFollower


@pytest.mark.parametrize("name", ["finder", "follower"])
def test_a_network_maps_any_size_to_a_quarter_of_it(name):
    maps = getattr(Networks(), name)(np.full((64, 160, 3), 90, np.uint8))
    assert maps.shape == (len(Channel), 16, 40)
    assert maps[Channel.POINTER].max() < -1


def test_detectors_share_the_loaded_networks():
    assert Networks().finder is Networks().finder


@pytest.mark.parametrize("content", [None, b"", b"not a network"], ids=["missing", "empty", "damaged"])
def test_bad_weights_are_reported_by_the_warm_up(tmp_path, content):
    if content is not None:
        for name in (FINDER_FILE, FOLLOWER_FILE):
            (tmp_path / name).write_bytes(content)
    follower = FingerFollower(detector=FusedDetector(weights=tmp_path))
    with pytest.raises(VisionError, match=r"\.onnx.*Install Encircle again"):
        follower.warm_up()
    with pytest.raises(VisionError, match=FINDER_FILE):
        follower.detect(np.zeros((64, 64, 3), np.uint8))
