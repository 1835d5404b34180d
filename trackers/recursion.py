"""The compiled steps of the Kalman filter and of Sayed's robust filter.

The state is `[x, y, vx, vy]` or `[x, y, vx, vy, ax, ay]`, with `G = I` and `H = [I₂ 0]`. The robust
step (Table 1 of Dominguez 2001) minimises

    ‖s − ŝ‖²_{P⁻¹} + ‖u‖²_{Q⁻¹} + λ‖Ef s + Eg u‖² + ‖z − H(Fs + u)‖²_{R̂⁻¹}

The third term is what a measurement `Ef s + Eg u = 0` of variance `1/λ` would add. So the table equals

    k = F P Efᵀ + Q Egᵀ                  S = 1/λ + Ef P Efᵀ + Eg Q Egᵀ
    ŝ ← F ŝ − k S⁻¹ Ef ŝ                 P ← F P Fᵀ + Q − k S⁻¹ kᵀ

followed by Kalman's correction with `R̂`, and needs no matrix inverse. A step of `τ` frames uses `τQ`,
`√τ Ef` and `Eg/√τ`, which keeps the effect per second the same at any frame rate.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.motion_model import FilterDesign, Vector

Array = NDArray[np.float64]

_FIRST_VELOCITY_VARIANCE = 10.0  # times all the noise of one frame: the first two points set the velocity


class Matrices(NamedTuple):
    """A design as the steps take it."""

    q: Vector
    """The diagonal of Q. As a tuple its length is known to the compiler, which then unrolls the loops."""
    r: Array
    """`(2, 2)`: R̂."""
    e: Array
    """`(rows, 2, n)`: `√λ Ef` and `√λ Eg`. No rows for Kalman, one as in the papers, or one an axis."""


def matrices_of(design: FilterDesign) -> Matrices:
    """Steps 1 and 2 of the table: `λ = (1 + α)‖MᵀHᵀR⁻¹HM‖` and `R̂ = R − HMMᵀHᵀ/λ`."""
    q, r = tuple(float(variance) for variance in design.q for _ in "xy"), design.r * np.eye(2)
    model = design.perturbation
    if model is None or not any(model.m[: 1 if model.per_axis else 2]):
        return Matrices(q, r, np.zeros((0, 2, design.states)))
    rows = 2 if model.per_axis else 1
    spread = np.zeros((rows, 3, design.states))
    for row in range(rows):
        spread[row, :, row::rows] = model.m, model.ef, model.eg
    hm = spread[:, 0, :2].T
    lam = (1 + model.alpha) * float(hm[:, 0] @ hm[:, 0]) / design.r  # the columns are orthogonal and alike
    return Matrices(q, r - hm @ hm.T / lam, math.sqrt(lam) * spread[:, 1:])


@compiled
def work_space() -> Array:
    """Scratch memory for `advance` and `correct`. Allocating it in each call would double their cost."""
    return np.empty((2, 7))


@compiled
def begin(s: Array, p: Array, q: Vector, r: Array, x: float, y: float) -> None:
    """Put the state at rest at a point, unsure of its velocity."""
    s[:] = 0.0
    p[:] = 0.0
    s[0], s[1] = x, y
    for axis in range(2):
        p[axis, axis] = r[axis, axis]
        p[axis + 2, axis + 2] = _FIRST_VELOCITY_VARIANCE * (r[axis, axis] + sum(q) / 2)
        if len(s) == 6:
            p[axis + 4, axis + 4] = q[axis + 4]


@compiled
def _move(v: Array, n: int, tau: float) -> None:
    """`v ← F v`."""
    for i in range(n - 2):
        v[i] += tau * v[i + 2] + (0.5 * tau * tau * v[i + 4] if i + 4 < n else 0.0)


@compiled
def _move_covariance(p: Array, n: int, tau: float) -> None:
    """`P ← F P Fᵀ`."""
    half_square = 0.5 * tau * tau
    for i in range(n - 2):
        for j in range(n):
            p[i, j] += tau * p[i + 2, j] + (half_square * p[i + 4, j] if i + 4 < n else 0.0)
    for j in range(n - 2):
        for i in range(n):
            p[i, j] += tau * p[i, j + 2] + (half_square * p[i, j + 4] if j + 4 < n else 0.0)


@compiled
def advance(s: Array, p: Array, q: Vector, e: Array, frames: float, work: Array) -> None:
    """The time update, in place. A long step is cut into steps of about a frame."""
    n, rows = len(q), len(e)
    steps = max(1, int(frames + 0.5))
    tau = frames / steps
    root = math.sqrt(tau)
    for _ in range(steps):
        # A row of `work` gets k/√S, then Ef ŝ/√S. Rows touch different axes, so S is diagonal.
        for row in range(rows):
            variance, pull = 1.0, 0.0
            for i in range(n):
                total = 0.0
                for j in range(n):
                    total += p[i, j] * e[row, 0, j]
                work[row, i] = total
                variance += tau * e[row, 0, i] * total + q[i] * e[row, 1, i] ** 2
                pull += e[row, 0, i] * s[i]
            _move(work[row], n, tau)
            scale = root / math.sqrt(variance)
            for i in range(n):
                work[row, i] = (work[row, i] + q[i] * e[row, 1, i]) * scale
            work[row, n] = pull * scale
        _move(s, n, tau)
        _move_covariance(p, n, tau)
        for i in range(n):
            p[i, i] += tau * q[i]
        for row in range(rows):
            for i in range(n):
                gain = work[row, i]
                s[i] -= gain * work[row, n]
                for j in range(n):
                    p[i, j] -= gain * work[row, j]


@compiled
def extrapolate(s: Array, p: Array, q: Vector, e: Array, frames: float) -> tuple[float, float]:
    """The predicted position, with the state left as it is."""
    ahead = s.copy()
    advance(ahead, p.copy(), q, e, frames, work_space())
    return ahead[0], ahead[1]


@compiled
def correct(s: Array, p: Array, n: int, r: Array, x: float, y: float, work: Array) -> float:
    """The measurement update, in place: `K = PHᵀ(R + HPHᵀ)⁻¹`. Returns the innovation's length."""
    ex, ey = x - s[0], y - s[1]
    a, b, d = p[0, 0] + r[0, 0], p[0, 1] + r[0, 1], p[1, 1] + r[1, 1]
    inverse = 1.0 / (a * d - b * b)
    for i in range(n):
        work[0, i], work[1, i] = p[0, i], p[1, i]
    for i in range(n):
        kx, ky = (work[0, i] * d - work[1, i] * b) * inverse, (work[1, i] * a - work[0, i] * b) * inverse
        s[i] += kx * ex + ky * ey
        for j in range(i + 1):  # mirrored, so that rounding cannot make P lopsided
            p[i, j] = p[j, i] = p[i, j] - kx * work[0, j] - ky * work[1, j]
    return math.sqrt(ex * ex + ey * ey)


@compiled
def step(s: Array, p: Array, q: Vector, r: Array, e: Array, frames: float, x: float, y: float) -> float:
    """`advance`, then `correct`."""
    work = work_space()
    advance(s, p, q, e, frames, work)
    return correct(s, p, len(q), r, x, y, work)
