import pickle

import pytest

from vision.errors import VisionError
from vision.networks.checkpoint import read_checkpoint


def test_a_checkpoint_that_holds_more_than_tensors_is_refused(tmp_path):
    (tmp_path / "weights.pth").write_bytes(pickle.dumps(range(3)))
    with pytest.raises(VisionError, match=r"asks for builtins\.range"):
        read_checkpoint(tmp_path / "weights.pth")
