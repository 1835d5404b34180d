import os
import subprocess
import sys

FOLLOW_ONE_FRAME = """
import numpy as np
from vision import FingerFollower, Frame
from vision.detectors.fused import look, network
follower = FingerFollower()
follower.warm_up()
kernels = (look._sampled, look._peaks, network.standardised)
before = [len(kernel.signatures) for kernel in kernels]
follower.update(Frame(np.zeros((720, 1280, 3), np.uint8)))
assert all(before) and before == [len(kernel.signatures) for kernel in kernels]
"""


def test_a_kernel_runs_uncached_where_no_folder_can_be_written(tmp_path):
    (tmp_path / "kernel.py").write_text(
        "from trackers.compiled import compiled\n@compiled\ndef twice(x): return 2 * x\nprint(twice(21))\n"
    )
    # A file in each folder's place stops root too, which permissions would not.
    blocked = tmp_path / "__pycache__"
    blocked.touch()
    environment = os.environ | dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(blocked))
    done = subprocess.run(
        [sys.executable, tmp_path / "kernel.py"], env=environment, capture_output=True, text=True
    )
    assert done.stdout == "42\n", done.stderr


def test_after_warming_up_the_first_frame_waits_for_no_compiler():
    done = subprocess.run([sys.executable, "-c", FOLLOW_ONE_FRAME], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
