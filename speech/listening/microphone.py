"""Live sound from a microphone, with the time at which it was made."""

import contextlib
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Generator

import numpy as np

from speech import devices
from speech.errors import SpeechError
from speech.samples import Converter, Samples

_BLOCK_S = 0.04  # smaller blocks cost more CPU, larger ones delay commands
# Only the end of a word is urgent. Until one begins, taking three blocks at once halves the cost.
_QUIET_REST_S, _MOST_JOINED_BLOCKS = 0.11, 4
_MAX_QUEUED_BLOCKS = 250
_POLL_S = 0.1
_STALL_S = 2.0  # an unplugged device often raises nothing and just stops calling back
_CLOCK_BLOCKS = 50
_HARDWARE_CHECK_S = 2.0


def microphone_blocks(
    name: str | None, closing: threading.Event, is_quiet: Callable[[], bool] = lambda: False
) -> Generator[tuple[Samples, float], None, None]:
    """Yield (mono 16 kHz block, the `time.monotonic()` at which the stream's first sample was made).

    Ends when `closing` is set or the devices are refreshed. Raises SpeechError when the device fails.
    While `is_quiet`, blocks come later and larger.
    """
    arrivals: queue.Queue[tuple[Samples, float]] = queue.Queue(_MAX_QUEUED_BLOCKS)

    def on_block(block: Samples, *_: object) -> None:
        with contextlib.suppress(queue.Full):
            arrivals.put_nowait((block.copy(), time.monotonic()))

    with devices.open_stream("input", name, _BLOCK_S, callback=on_block, latency=2 * _BLOCK_S) as stream:
        rate_hz = stream.samplerate
        converter = Converter(rate_hz, stream.channels)
        # A block can arrive late but never early, so the least of the recent estimates is the truest.
        origins: deque[float] = deque(maxlen=_CLOCK_BLOCKS)
        elapsed_s = waited_s = checked_s = 0.0
        while not closing.is_set() and not stream.closed:
            if arrivals.empty() and not waited_s and is_quiet():
                closing.wait(_QUIET_REST_S)
            try:
                arrived = [arrivals.get(timeout=_POLL_S)]
            except queue.Empty:
                waited_s += _POLL_S
                if waited_s > _STALL_S:
                    raise SpeechError("The microphone stopped. Plug it back in; keys still work.") from None
                continue
            waited_s = 0.0
            arrived += [arrivals.get() for _ in range(min(arrivals.qsize(), _MOST_JOINED_BLOCKS - 1))]
            for block, arrived_at in arrived:
                elapsed_s += len(block) / rate_hz
                origins.append(arrived_at - elapsed_s)
            yield converter.convert(np.concatenate([block for block, _ in arrived])), min(origins)
            if elapsed_s > checked_s + _HARDWARE_CHECK_S:
                checked_s = elapsed_s
                devices.follow_hardware()
