"""How much of a sound is the echo of another, and what is left without it.

In each frequency bin, the last moments of what was played are fitted to what was heard, by weighted least
squares. That needs the two to keep in step. Their likeness, a correlation of loudness over time and pitch,
does not, and so it still knows an echo through a wireless speaker's codec or after a gap in playback.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from speech.samples import Samples

Spectra = NDArray[np.complex64]
_HOP = 256
_WINDOW = np.sqrt(np.hanning(2 * _HOP + 1)[:-1]).astype(np.float32)
_MAX_TAPS = 12  # 0.2 s of the room's echo
_FRAMES_A_TAP = 8  # with fewer, the fit begins to explain the user's voice too
_REWEIGHTINGS = 2
_VOICE_BINS = np.s_[6:128]  # 190 Hz to 4 kHz, in which a voice's harmonics are resolved


def without_echo(heard: Samples, played: Samples) -> Samples:
    """`played` is the longer: it covers every delay that the echo may have."""
    rest = _unexplained(_spectra(heard), _spectra(_aligned(played, heard)))
    frames = np.fft.irfft(rest) * _WINDOW
    return np.asarray((frames[:-1, _HOP:] + frames[1:, :_HOP]).ravel()[: len(heard)], np.float32)


def likeness(heard: Samples, played: Samples) -> float:
    """From −1 to 1, at the delay at which it is highest. The two devices' tone does not matter."""
    ours, theirs = (np.sqrt(np.abs(_spectra(each)[2:-2, _VOICE_BINS])) for each in (played, heard))
    stretches = sliding_window_view(ours, len(theirs), axis=0)  # (delays, bins, frames)
    return float((_shape(stretches) * _shape(theirs.T)).sum(axis=(1, 2)).max())


def _shape(loudness: NDArray[np.float32]) -> NDArray[np.float32]:
    """What changes in each bin, apart from the rise and fall that all share, as a unit vector."""
    changes = loudness - loudness.mean(axis=-1, keepdims=True)
    changes = changes - changes.mean(axis=-2, keepdims=True) / 2
    return np.asarray(changes / (np.sqrt((changes**2).sum(axis=(-2, -1), keepdims=True)) + 1e-9))


def correlation(played: Samples, heard: Samples) -> Samples:
    """Whitened, for each place in `played` at which `heard` may begin."""
    size = 1 << len(played).bit_length()
    cross = np.fft.rfft(played, size) * np.fft.rfft(heard, size).conj()
    return np.asarray(np.fft.irfft(cross / (np.abs(cross) ** 0.8 + 1e-12))[: len(played) - len(heard) + 1])


def _aligned(played: Samples, heard: Samples) -> Samples:
    """The stretch of `played` that `heard` echoes."""
    return played[int(np.abs(correlation(played, heard)).argmax()) :][: len(heard)]


def _spectra(samples: Samples) -> Spectra:
    """Shape (frames, bins)."""
    frames = sliding_window_view(np.pad(samples, (_HOP, 2 * _HOP)), 2 * _HOP)[::_HOP]
    return np.asarray(np.fft.rfft(frames * _WINDOW), np.complex64)


def _unexplained(heard: Spectra, played: Spectra) -> Spectra:
    """Moments in which much is left over count for less in the next fit: there, the user speaks."""
    sounding = int(np.abs(played).any(axis=1).sum())
    taps = min(max(sounding // _FRAMES_A_TAP, 3), _MAX_TAPS)
    past = np.ascontiguousarray(sliding_window_view(np.pad(played.T, ((0, 0), (taps - 2, 1))), taps, axis=1))
    target = rest = heard.T[:, :, None]  # (bins, frames, 1), beside past's (bins, frames, taps)
    for _ in range(1 + _REWEIGHTINGS):
        power = np.abs(rest) ** 2
        weighted = (past / (power + 0.05 * power.mean(axis=1, keepdims=True) + 1e-12)).conj().swapaxes(1, 2)
        normal = weighted @ past
        ridge = 1e-4 * np.trace(normal, axis1=1, axis2=2).real / taps + 1e-12
        steadied = normal + ridge[:, None, None] * np.eye(taps, dtype=np.float32)
        rest = target - past @ np.linalg.solve(steadied, weighted @ target)
    return np.asarray(rest[:, :, 0].T)
