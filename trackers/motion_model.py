"""The constants of Dominguez's filters: noise, perturbation models, and the values in the papers.

Time is counted in the papers' frames of 1/20 s, so a velocity is a displacement per frame. The filters
are linear, and their gains depend only on ratios of variances: one model serves every frame size.
"""

from dataclasses import dataclass

FRAME_S = 1 / 20
Vector = tuple[float, ...]


@dataclass(frozen=True)
class Perturbation:
    """The uncertainty `[δF δG] = M Δ [Ef Eg]`, for any `‖Δ‖ ≤ 1`.

    As in the papers, each vector has an entry a state: `x, y, vx, vy` and perhaps `ax, ay`. With
    `per_axis` it has an entry an order (position, velocity, acceleration), and stands for the matrix
    `vector ⊗ I₂`: each axis is perturbed alike and apart, so that turning the camera changes nothing.
    """

    m: Vector
    ef: Vector
    eg: Vector
    per_axis: bool = False
    alpha: float = 0.5
    """`λ` is `1 + alpha` times its lower bound. Lowering it trusts measurements more."""


@dataclass(frozen=True)
class FilterDesign:
    """One filter's constants. Without a perturbation it is the Kalman filter."""

    q: Vector
    """Process variance a frame of position, velocity and, with six states, acceleration."""
    r: float
    """Measurement variance. Raising it smooths more and lags more."""
    perturbation: Perturbation | None = None

    @property
    def states(self) -> int:
        return 2 * len(self.q)


@dataclass(frozen=True)
class MotionModel:
    """The constants of each of Dominguez's filters, for one way of moving."""

    robust: FilterDesign
    kalman: FilterDesign
    robust_cv: FilterDesign
    kalman_cv: FilterDesign
    kalman_tuned: FilterDesign
    """A baseline: the Kalman filter after as long a search as the robust filter had."""


PAPER_KALMAN = FilterDesign(q=(3.0, 1.0), r=3.0)
"""The four-state filter of Dominguez 2001, equation 10: the only Q and R that the papers give."""

_SIX_STATE_Q = (3.0, 1.0, 0.1)  # not published; equation 10, extended by a slowly changing acceleration
_PER_SECOND_SQUARED = 1 / FRAME_S**2  # the 2006 state holds px/s², ours px/frame²

PAPER_MOTION = MotionModel(
    robust=FilterDesign(  # Dominguez 2006, equations 24 to 26
        _SIX_STATE_Q,
        PAPER_KALMAN.r,
        Perturbation(
            m=(0.1, 0.2, 0.1, 0.1, 0.1, 0.1),
            ef=(0.0, 0.0, 0.0, 0.0, 2 * _PER_SECOND_SQUARED, 4 * _PER_SECOND_SQUARED),
            eg=(0.1, 0.1, 0.0, 0.0, 0.0, 0.0),
        ),
    ),
    kalman=FilterDesign(_SIX_STATE_Q, PAPER_KALMAN.r),
    robust_cv=FilterDesign(  # Dominguez 2001, equations 22 and 24
        PAPER_KALMAN.q,
        PAPER_KALMAN.r,
        Perturbation(m=(0.1, 0.2, 0.1, 0.1), ef=(0.0, 0.0, 1.0, 1.0), eg=(1.0, 1.0, 0.0, 0.0)),
    ),
    kalman_cv=PAPER_KALMAN,
    kalman_tuned=PAPER_KALMAN,
)
