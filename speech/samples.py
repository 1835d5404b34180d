"""Sound as the listening side wants it: mono float32 at 16 kHz."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from speech.errors import SpeechError
from speech.sound_systems import without_stderr

Samples = NDArray[np.float32]
RATE_HZ = 16_000
_FILE_BLOCK_FRAMES = 4096
# Sound that libsndfile cannot decode, by the bytes that it begins with.
_OTHER_FORMATS = {
    rb"....ftyp": "M4A or MP4",
    rb"\xff[\xf0\xf1\xf8\xf9]|ADIF": "AAC",
    rb"\x1a\x45\xdf\xa3": "WebM or Matroska",
    rb"\x30\x26\xb2\x75": "WMA",
    rb"#!AMR": "AMR",
    rb"RIFF....AVI ": "AVI",
    rb"\x0b\x77": "AC-3",
    rb"wvpk": "WavPack",
}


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


class _ForwardSoundFile(soundfile.SoundFile):
    def seekable(self) -> bool:
        """soundfile seeks after each read if it can, and an MP3 decoder loses its place at every seek."""
        return False


def read_blocks(path: Path) -> Iterator[Samples]:
    """Stream a sound file of any length. Raises SpeechError where it cannot be read further."""
    opening = b""
    try:
        # Python opens the file: libsndfile would not say why it could not, and trips on some paths.
        with path.open("rb") as file:
            opening = file.peek(16)
            with without_stderr():  # libsndfile tries what it does not know as MP3, whose decoder prints
                sound = _ForwardSoundFile(file)
            with sound:
                converter = Converter(sound.samplerate, sound.channels)
                while len(block := _next_block(sound)):
                    yield converter.convert(np.nan_to_num(block, posinf=0.0, neginf=0.0))
                yield converter.convert(block, last=True)
    except OSError as error:
        raise SpeechError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except soundfile.SoundFileError:
        raise _unreadable(path, opening) from None


def _next_block(sound: soundfile.SoundFile) -> Samples:
    with without_stderr() if sound.format == "MP3" else contextlib.nullcontext():
        return np.asarray(sound.read(_FILE_BLOCK_FRAMES, dtype="float32", always_2d=True))


def _unreadable(path: Path, opening: bytes) -> SpeechError:
    for mark, name in _OTHER_FORMATS.items():
        if re.match(mark, opening, re.DOTALL):
            return SpeechError(
                f"{path} is {name}, which Encircle cannot read. Convert it to WAV, FLAC, OGG or MP3."
            )
    return SpeechError(f"{path} is damaged or is not sound. Use a WAV, FLAC, OGG or MP3 file.")
