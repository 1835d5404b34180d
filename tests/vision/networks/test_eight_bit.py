import cv2
import numpy as np

from vision.detectors.fused.network import standardised
from vision.networks.efficientnet import convert_efficientnet
from vision.networks.eight_bit import TAPS, trunk_model
from vision.networks.runtime import open_session


def test_each_block_agrees_with_the_floating_point_trunk(hand_studio):
    pixels = standardised(
        cv2.resize(hand_studio.picture((300, 200)), (128, 128), interpolation=cv2.INTER_AREA)
    )[None]
    _, *exact = open_session(convert_efficientnet(128, tuple(TAPS))[0]).run(
        None, {"image": pixels[:, ::-1] / 2}
    )
    rounded = open_session(trunk_model().SerializeToString()).run(None, {"pixels": pixels})
    assert [planes.shape[1] for planes in rounded] == list(TAPS.values())
    for ours, theirs in zip(rounded, exact, strict=True):
        assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.98
