"""Sound as the listening side wants it: mono float32 at 16 kHz."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from speech.errors import SpeechError

Samples = NDArray[np.float32]
RATE_HZ = 16_000
_FILE_BLOCK_FRAMES = 4096


class Converter:
    """Turns blocks of shape (frames, channels) at any rate into one continuous mono stream."""

    def __init__(self, rate_hz: float, channels: int) -> None:
        self._mix = np.full(channels, 1 / channels, np.float32)
        self._resampler = soxr.ResampleStream(rate_hz, RATE_HZ, 1, quality="LQ")  # ample for speech

    def convert(self, block: Samples, last: bool = False) -> Samples:
        mono, first = block @ self._mix, block[:, 0]
        if mono @ mono < 0.01 * (first @ first):  # channels wired in opposite phase cancel
            mono = first.copy()
        return np.asarray(self._resampler.resample_chunk(mono, last=last))


def read_blocks(path: Path) -> Iterator[Samples]:
    """Stream a sound file of any length. Raises SpeechError where it cannot be read further."""
    try:
        # Python opens the file: libsndfile would not say why it could not, and trips on some paths.
        with path.open("rb") as file, soundfile.SoundFile(file) as sound:
            converter = Converter(sound.samplerate, sound.channels)
            while len(block := sound.read(_FILE_BLOCK_FRAMES, dtype="float32", always_2d=True)):
                yield converter.convert(np.nan_to_num(block, posinf=0.0, neginf=0.0))
            yield converter.convert(block, last=True)
    except OSError as error:
        raise SpeechError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except soundfile.SoundFileError:
        raise SpeechError(f"{path} is damaged or is not sound. Use a WAV, FLAC or OGG file.") from None
