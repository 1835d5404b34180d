"""One picture that is being read, with what has been worked out about its parts."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.ink import INK_HEIGHT_PX, Ink, evened
from vision.reading.picture.networks import (
    LOW_STRIP_HEIGHT_PX,
    STRIP_HEIGHT_PX,
    Glyph,
    TextNetworks,
    Transcript,
)
from vision.reading.picture.regions import Region, as_pairs

_INK_MARGIN = 0.08  # line heights more at the sides, since the finder can clip tall letters
_LOW_STRETCHES, _LOW_STRETCH_PER_LETTER = (1.15, 1.6), 0.56  # over two steps for each letter
_CONTEXT = 0.3  # line heights that are shown on each side of a span, since its ends are only roughly known

Span = tuple[float, float]
"""A stretch of a region, as shares of its length."""
WHOLE: Span = (0.0, 1.0)


class Way(Enum):
    """Ways to show the network a region: margins at the ends and sides, stretch, and softness if evened."""

    PLAIN = (0.0, 0.0, 1.0, None)
    FULL = (0.01, 0.0, 1.0, None)  # the same, and never on a low strip
    WIDE = (0.12, 0.06, 1.5, None)  # gives narrow letters and points steps of their own
    LOW = (0.1, 0.06, 1.45, None)  # the same on a low strip, which is good enough for words
    WIDEST = (0.08, 0.04, 2.4, None)  # for condensed type, and print seen nearly edge on
    EVEN = (0.06, 0.1, 1.25, 0.0)
    SOFT = (0.12, 0.04, 1.15, 0.04)
    ASKEW = (0.2, 0.02, 1.6, None)  # seen from the side, a line slopes while its strokes stay upright
    SHARP = (0.06, 0.0, 2.2, -0.04)  # parts a display's point from the figure that it touches
    SOFTER = (0.2, 0.1, 1.4, 0.03)


@dataclass(frozen=True, eq=False)
class Scene:
    """BGR pixels to read. Masks are 255 where the pixels are real, and where they are inside the loop."""

    pixels: Image
    real: Image
    loop: Image | None = None
    """Given only if the real scene goes on outside it."""
    origin: complex = 0j
    """Where the corner of `pixels` lies in the picture that was given."""

    @classmethod
    def of(cls, image: Image, surroundings: bool = False) -> "Scene":
        """From a grey, BGR or BGRA picture. With `surroundings`, what is transparent is real too."""
        if image.ndim == 2:
            image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)
        everything = np.full(image.shape[:2], 255, np.uint8)
        if image.shape[2] == 3:
            return cls(np.ascontiguousarray(image), everything)
        pixels, inside = cv2.cvtColor(image, cv2.COLOR_BGRA2BGR), everything * (image[..., 3] >= 128)
        if surroundings:
            return cls(pixels, everything, inside)
        x, y, w, h = cv2.boundingRect(inside)
        if not w:
            return cls(np.zeros((1, 1, 3), np.uint8), np.zeros((1, 1), np.uint8))
        pixels, inside = pixels[y : y + h, x : x + w].copy(), inside[y : y + h, x : x + w].copy()
        rim = inside > cv2.erode(inside, np.ones((9, 9), np.uint8), borderValue=(0,))
        pixels[inside == 0] = np.median(pixels[rim], axis=0)  # an edge there would be read as a stroke
        return cls(pixels, inside, origin=complex(x, y))

    def has_room_for(self, region: Region) -> bool:
        """Whether a region is more like a line in the picture than the whole of it, or of a thing in it."""
        return region.elongation > 4 or region.line_height_px < 0.4 * min(self.pixels.shape[:2])

    @cached_property
    def whiteness(self) -> Image:
        """Each pixel's weakest channel, which only white makes high."""
        blue, green, red = cv2.split(self.pixels)
        return cv2.min(cv2.min(blue, green), red)

    @cached_property
    def circled(self) -> Image:
        """The grey pixels inside the loop, with its ground carried on outside."""
        pixels = self.pixels if self.loop is None else Scene.of(np.dstack([self.pixels, self.loop])).pixels
        return cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)

    @property
    def circled_origin(self) -> complex:
        """Where the corner of `circled` lies in `pixels`."""
        return 0j if self.loop is None else complex(*cv2.boundingRect(self.loop)[:2])


class Sheet:
    """Transcripts and ink are kept, and their positions are shares of the region's length.

    A `crowded` one has so much print that it is read more thriftily. Threads may share one: at worst,
    both work the same thing out.
    """

    def __init__(self, scene: Scene, networks: TextNetworks, crowded: bool = False) -> None:
        self.scene, self.networks, self.crowded = scene, networks, crowded
        self._transcripts: dict[tuple[Region, Way, Span], Transcript] = {}
        self._inks: dict[Region, Ink] = {}

    def transcript(self, region: Region, way: Way = Way.PLAIN, span: Span = WHOLE) -> Transcript:
        if (region, way, span) not in self._transcripts:
            self._transcripts[region, way, span] = self._transcribed(region, way, span)
        return self._transcripts[region, way, span]

    def _transcribed(self, region: Region, way: Way, span: Span) -> Transcript:
        ends, sides, stretch, softness = way.value
        context = _CONTEXT * region.line_height_px / region.length_px
        start, end = max(span[0] - context, 0), min(span[1] + context, 1)
        shown = region.part(start, end).grown(ends, sides)
        slant = region.along.imag / region.along.real if way is Way.ASKEW else 0
        height_px = STRIP_HEIGHT_PX
        if way is Way.LOW or (self.crowded and way is Way.PLAIN):
            height_px, stretch = LOW_STRIP_HEIGHT_PX, stretch * self._stretch_when_low(region)
        strip = shown.strip(self.scene.pixels, stretch, height_px, slant=slant)
        read = self.networks.transcribe(strip if softness is None else evened(strip, softness))
        ratio, middle = shown.length_px / region.length_px, (start + end) / 2

        def within_span(glyphs: tuple[Glyph, ...]) -> tuple[Glyph, ...]:
            placed = (glyph._replace(x=(glyph.x - 0.5) * ratio + middle) for glyph in glyphs)
            return tuple(g for g in placed if span[0] <= min(max(g.x, 0), 1) <= span[1])

        return Transcript(within_span(read.glyphs), within_span(read.hesitations))

    def _stretch_when_low(self, region: Region) -> float:
        """What gives each letter steps enough on a low strip: little for wide type, and more for narrow."""
        ink, (least, most) = self.ink(region), _LOW_STRETCHES
        letters = sum(max(1, letter.width / (0.6 * ink.size)) for letter in ink.letters)  # some run together
        needed = _LOW_STRETCH_PER_LETTER * letters * region.line_height_px / region.length_px
        return min(max(needed, least), most) if ink.clean else most

    def ink(self, region: Region) -> Ink:
        if region not in self._inks:
            self._inks[region] = Ink.of(self.as_ink(region, self.scene.pixels))
        return self._inks[region]

    def in_view(self, region: Region) -> bool:
        """Whether it lies clear of the edge of what was seen."""
        return bool(region.grown(0.2, _INK_MARGIN).strip(self.scene.real, mask=True, rough=True).all())

    def alone(self, region: Region) -> "Sheet":
        """The same picture with all but one region painted over in the colour of its ground."""
        strip = region.strip(self.scene.pixels)
        pixels = np.empty_like(self.scene.pixels)
        pixels[:] = np.median(np.concatenate([strip[:3], strip[-3:]]), axis=(0, 1))
        inside = np.zeros(pixels.shape[:2], np.uint8)
        cv2.fillConvexPoly(inside, as_pairs(region.corners).round().astype(np.int32), (255,))
        return Sheet(replace(self.scene, pixels=cv2.copyTo(self.scene.pixels, inside, pixels)), self.networks)

    @staticmethod
    def as_ink(region: Region, picture: Image) -> Image:
        """A picture's or a mask's strip, which lies exactly over that of `ink`."""
        return region.grown(0, _INK_MARGIN).strip(picture, 1, INK_HEIGHT_PX, mask=picture.ndim == 2)

    @staticmethod
    def from_ink(region: Region, ink: Ink, left: float, top: float, right: float, bottom: float) -> Region:
        """The region of a box on the strip of `ink`."""
        unit = region.length_px / ink.width
        across, down = (left + right - ink.width) / 2, (top + bottom - INK_HEIGHT_PX) / 2
        centre = region.centre + unit * (across * region.along + down * region.down)
        sizes = unit * (right - left), unit * (bottom - top)
        return Region(centre, region.along, *sizes, region.strength, mirrored=region.mirrored)
