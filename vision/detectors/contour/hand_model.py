"""Everything that the contour tracker knows of a hand: its outlines, its motion and its look."""

from dataclasses import dataclass, field

from trackers.particles.dynamics import HandDynamics
from vision.frame import Point

MIN_CONTROL_POINTS, MAX_CONTROL_POINTS = 8, 64


@dataclass(frozen=True)
class HandShape:
    """One view of a hand, as the control points of two open B-splines that run from wrist to wrist.

    Place, size, rotation and handedness do not matter, as long as the two poses share them.
    """

    name: str
    point: tuple[Point, ...]
    """The thumb is out."""
    click: tuple[Point, ...]
    """The same points, with the thumb against the finger."""
    tip: int
    """The index of the control point at the fingertip."""


@dataclass(frozen=True)
class EdgeModel:
    """How features fall on a normal that lies on the true outline. Lengths are shares of the normal."""

    spread: float = 0.15
    """`σ` of the outline's own edge about the normal's middle."""
    miss: float = 0.2
    """`q₀`, the chance that the outline gives no feature."""
    interior_features: float = 0.3
    """The mean count on the inner half."""
    exterior_features: float = 1.0
    """The mean count on the outer half. Only the interior-exterior likelihood uses it."""


@dataclass(frozen=True)
class HandColour:
    """A Gaussian over `(s cos h, s sin h)`: hue and saturation, without the seam at red."""

    mean: tuple[float, float]
    covariance: tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True)
class HandModel:
    """With several shapes, the tracker chooses among them as it goes."""

    shapes: tuple[HandShape, ...]
    dynamics: HandDynamics = field(default_factory=HandDynamics)
    edges: EdgeModel = field(default_factory=EdgeModel)
    colour: HandColour | None = None
    """None takes the colours of the skin profile."""
