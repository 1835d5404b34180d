"""Where a piece of print lies, and the upright strip that is cut from there. Points are complex: x + iy."""

from dataclasses import dataclass, field, replace
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from vision.frame import Image
from vision.reading.picture.networks import STRIP_HEIGHT_PX

Points = NDArray[np.complexfloating[Any, Any]]

SQUARISH = 1.45
"""A region with less elongation than this may be read along either side."""
SHORT = 2.2
"""The tilt of a region with less elongation than this is little more than the shape of its letters."""
_MAX_STRIP_WIDTH_PX = 2400  # bounds the reader's memory; a line of 150 characters still fits


@dataclass(frozen=True)
class Region:
    """A rectangle round a word or a line, with a little margin."""

    centre: complex
    along: complex
    """The unit vector in which it is read."""
    length_px: float
    height_px: float
    strength: float = 1.0
    """How sure the finder is that this is print, from 0 to 1."""
    spine: tuple[complex, ...] = ()
    """Points on its middle line, if that is bent."""
    spine_height_px: float = 0.0
    mirrored: bool = False
    outline: tuple[complex, ...] = field(default=(), hash=False)
    """The hull of what the finder marked, from which a rectangle at another tilt can be made."""

    @property
    def down(self) -> complex:
        return self.along * (-1j if self.mirrored else 1j)

    @property
    def elongation(self) -> float:
        return self.length_px / self.height_px

    @property
    def line_height_px(self) -> float:
        """Its height without what a bend adds."""
        return self.spine_height_px or self.height_px

    @property
    def corners(self) -> Points:
        """From the top left, in the order of reading."""
        right, down = self.along * self.length_px / 2, self.down * self.height_px / 2
        return self.centre + np.array([-right - down, right - down, right + down, -right + down])

    def local(self, points: Any) -> Any:
        """Points as seen from the centre: real along the line, and imaginary down it."""
        seen = (points - self.centre) / self.along
        return np.conj(seen) if self.mirrored else seen

    def contains(self, point: complex) -> bool:
        seen = self.local(point)
        return bool(abs(seen.real) <= self.length_px / 2 and abs(seen.imag) <= self.height_px / 2)

    def turned(self, quarters: int) -> "Region":
        """The same rectangle, read in another direction."""
        along = self.along * 1j**quarters
        if quarters % 2 == 0:
            return replace(self, along=along)
        length_px, height_px = self.height_px, self.length_px
        return replace(
            self, along=along, length_px=length_px, height_px=height_px, spine=(), spine_height_px=0
        )

    def facing(self, along: complex, mirrored: bool = False) -> "Region":
        """The same rectangle, read in the direction nearest to `along`."""
        quarters = round(float(np.angle(along / self.along)) / (np.pi / 2)) % 4
        return replace(self.turned(quarters), mirrored=mirrored)

    def aligned(self, along: complex) -> "Region":
        """The rectangle round the same marks that is read exactly along `along`."""
        if not self.outline:
            return self.facing(along, self.mirrored)
        old, new = np.array(self.outline) / self.along, np.array(self.outline) / along
        margin = self.length_px - np.ptp(old.real)
        centre = along * complex(new.real.min() + new.real.max(), new.imag.min() + new.imag.max()) / 2
        length_px, height_px = np.ptp(new.real) + margin, np.ptp(new.imag) + margin
        return Region(centre, along, length_px, height_px, self.strength, (), 0, self.mirrored, self.outline)

    def grown(self, ends: float, sides: float = 0.0) -> "Region":
        """With more margin at each end and each side, in line heights."""
        more_px = 2 * sides * self.line_height_px
        return replace(
            self,
            length_px=self.length_px + 2 * ends * self.line_height_px,
            height_px=self.height_px + more_px,
            spine_height_px=self.spine_height_px and self.spine_height_px + more_px,
        )

    def part(self, start: float, end: float) -> "Region":
        """The stretch between two shares of its length."""
        centre = self.centre + self.along * self.length_px * ((start + end) / 2 - 0.5)
        return replace(self, centre=centre, length_px=self.length_px * (end - start))

    def strip(
        self,
        pixels: Image,
        stretch: float = 1.0,
        height_px: int = STRIP_HEIGHT_PX,
        mask: bool = False,
        slant: float = 0,
        rough: bool = False,
    ) -> Image:
        """Its pixels upright and unbent, `stretch` times as wide as is natural. A mask is 0 outside.

        `slant` is how far its upright strokes lean along it, for each pixel down. A `rough` strip is far
        quicker to cut, and shows patches well enough, but not strokes.
        """
        width_px = min(
            max(round(stretch * height_px * self.length_px / self.line_height_px), 8), _MAX_STRIP_WIDTH_PX
        )
        # Cut finer and then shrunk, or thin strokes would alias.
        fineness = int(min(max(round(self.line_height_px / height_px), 1), 2 if rough else 4))
        size = width_px * fineness, height_px * fineness
        smooth = cv2.INTER_LINEAR if rough or fineness > 1 else cv2.INTER_CUBIC
        method, border = (cv2.INTER_NEAREST, cv2.BORDER_CONSTANT) if mask else (smooth, cv2.BORDER_REPLICATE)
        down = self.down + slant * self.along
        if self.spine:
            where = self._along_spine(size, down)
            strip = cv2.remap(pixels, where.real.copy(), where.imag.copy(), method, borderMode=border)
        else:
            right, down = self.along * self.length_px / size[0], down * self.line_height_px / size[1]
            corner = self.centre - right * (size[0] - 1) / 2 - down * (size[1] - 1) / 2
            to_picture = as_pairs(np.array([right, down, corner])).T
            strip = cv2.warpAffine(
                pixels, to_picture, size, flags=method | cv2.WARP_INVERSE_MAP, borderMode=border
            )
        return cv2.resize(strip, (width_px, height_px), interpolation=cv2.INTER_AREA)

    def _along_spine(self, size: tuple[int, int], down: complex) -> Points:
        """Where each pixel of a strip of this size lies in the picture, when the line is bent."""
        x, y = ((np.arange(count) + 0.5) / count - 0.5 for count in size)
        x, spine = x * self.length_px, self.local(np.array(self.spine))
        bend = np.polynomial.Polynomial.fit(spine.real, spine.imag, min(4, len(spine) // 3))(
            x.clip(spine.real.min() - self.line_height_px, spine.real.max() + self.line_height_px)
        )
        middle = (self.centre + x * self.along + bend * down).astype(np.complex64)
        return middle + (y[:, None] * self.line_height_px * down).astype(np.complex64)


def as_pairs(points: Points) -> NDArray[np.float32]:
    """`(n, 2)` of x and y, as OpenCV takes points."""
    return np.column_stack([points.real, points.imag]).astype(np.float32)


def enclosing(regions: list[Region], like: Region) -> Region:
    """The rectangle round several, read in the direction of `like`."""
    seen = like.local(np.concatenate([region.corners for region in regions]))
    left, right, top, bottom = seen.real.min(), seen.real.max(), seen.imag.min(), seen.imag.max()
    centre = like.centre + like.along * (left + right) / 2 + like.down * (top + bottom) / 2
    strength = max(region.strength for region in regions)
    return Region(centre, like.along, right - left, bottom - top, strength, mirrored=like.mirrored)


def rightwards(region: Region) -> Region:
    """The same line, read in whichever of its two directions is nearer to upright."""
    return region.turned(2 * int(region.along.real < 0))


def overlap(a: Region, b: Region) -> float:
    """The share of the smaller one that lies in the other."""
    offset, turn = (b.centre - a.centre) / a.along, b.along / a.along
    cosine, sine = abs(turn.real), abs(turn.imag)
    if (
        2 * abs(offset.imag) > a.height_px + cosine * b.height_px + sine * b.length_px
        or 2 * abs(offset.real) > a.length_px + cosine * b.length_px + sine * b.height_px
    ):
        return 0.0
    shared, _ = cv2.intersectConvexConvex(as_pairs(a.corners), as_pairs(b.corners))
    return shared / min(a.length_px * a.height_px, b.length_px * b.height_px)


def main_axis(regions: list[Region]) -> complex:
    """The direction in which most of the print runs, to within half a turn. It never points left."""
    votes = sum(region.along**2 * (region.length_px - 0.8 * region.height_px) for region in regions)
    return complex(np.exp(0.5j * np.angle(votes)))
