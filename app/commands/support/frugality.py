"""Settings of the whole process that keep a long-running session light."""

import ctypes
import sys

import cv2

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
# Above a frame of 1280x720, which is thus reused, and below the networks' largest buffers.
_RETURNED_FROM_BYTES = 4_000_000
_ARENAS = 2


def run_frugally() -> None:
    """Call it before any thread starts."""
    cv2.setNumThreads(1)  # a frame is too little work to share, and the pool spins while it waits
    # Left alone, glibc learns to keep ever larger freed blocks, and keeps them apart for each thread.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, _RETURNED_FROM_BYTES)
        mallopt(_M_TRIM_THRESHOLD, 2 * _RETURNED_FROM_BYTES)
        mallopt(_M_ARENA_MAX, _ARENAS)
