"""Reads still pictures as people have them, and encodes ours. OpenCV never sees a path."""

import contextlib
import io
import struct
import warnings
from pathlib import Path
from typing import IO

import cv2
import numpy as np
import pi_heif
import PIL.Image
import PIL.ImageOps

from vision.errors import VisionError
from vision.frame import Image

MAX_IMAGE_PIXELS = 80_000_000  # admits a 64-megapixel phone, and decodes in under a gigabyte
IMAGE_SUFFIXES = frozenset(
    f".{kind}"
    for kind in "avif bmp gif heic heif jfif jpeg jpg pgm png ppm tif tiff webp".split()  # noqa: SIM905
)
# Pillow knows more, but hands some of them to outside programs.
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF", "PPM", "AVIF", "HEIF")
_DECODER_ERRORS = (OSError, ValueError, SyntaxError, EOFError, RuntimeError, TypeError, struct.error)
_MIN_LETTERING_PARTS = 4  # a loop has one outline, or two or three if it crosses itself
_MAX_STROKE_SHARE = 0.3  # of its height or width, for lettering of one flat colour that has fewer parts
_GROUNDS, _GOOD_CONTRAST = (255, 70, 150), 90  # grey levels; on black, a picture would be "too dark"

pi_heif.register_heif_opener()


def read_image(path: Path | str) -> Image:
    """Return a file's picture upright, as 8-bit BGR, or as BGRA if it is a cut-out.

    Lettering on a transparent ground is no cut-out, and is laid on a grey level against which it shows.
    """
    try:
        with Path(path).open("rb") as file:
            return _decode(file, str(path))
    except OSError as error:
        raise VisionError(
            f"Cannot read {path}: {error.strerror}. Check the path and its permissions."
        ) from None


def decode_image(data: bytes) -> Image:
    """As `read_image`, from a file's bytes."""
    return _decode(io.BytesIO(data), "The picture")


def encode_image(image: Image, suffix: str) -> bytes:
    """Return the bytes of a file of the kind that `suffix` names, such as ".png"."""
    suffix = suffix.lower()
    if suffix not in (".png", ".webp", ".tif", ".tiff"):
        image = without_alpha(image)
    with contextlib.suppress(cv2.error):
        encoded, data = cv2.imencode(suffix, image)
        if encoded:
            return data.tobytes()
    raise VisionError(f"Cannot save this picture as '{suffix}'. Use a name that ends in .png or .jpg.")


def without_alpha(image: Image, background: int = 255) -> Image:
    """Lay a BGRA picture over a plain grey level. Any other picture is returned as it is."""
    if image.ndim == 2 or image.shape[2] == 3:
        return image
    alpha = cv2.cvtColor(image[..., 3], cv2.COLOR_GRAY2BGR)
    front = cv2.multiply(cv2.cvtColor(image, cv2.COLOR_BGRA2BGR), alpha, scale=1 / 255)
    return cv2.addWeighted(front, 1, alpha, -background / 255, background)


def scaled(image: Image, factor: float) -> Image:
    height, width = image.shape[:2]
    size = max(1, round(width * factor)), max(1, round(height * factor))
    return cv2.resize(image, size, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC)


def shrunk_to(image: Image, longest_side_px: int) -> Image:
    """The picture itself if it is small enough, or else a smaller copy."""
    factor = longest_side_px / max(image.shape[:2])
    return scaled(image, factor) if factor < 1 else image


def _decode(file: IO[bytes], name: str) -> Image:
    too_large = VisionError(
        f"{name} is over the limit of {MAX_IMAGE_PIXELS // 10**6} megapixels. Use a smaller copy."
    )
    try:
        # Pillow warns of odd metadata, and of sizes that our own limit covers.
        with warnings.catch_warnings(action="ignore"), PIL.Image.open(file, formats=_FORMATS) as picture:
            if picture.width * picture.height > MAX_IMAGE_PIXELS:
                raise too_large
            picture.load()
            with contextlib.suppress(*_DECODER_ERRORS):  # damaged EXIF leaves the pixels good
                PIL.ImageOps.exif_transpose(picture, in_place=True)
            return _pixels(picture)
    except PIL.Image.DecompressionBombError:
        raise too_large from None
    except PIL.UnidentifiedImageError:
        raise VisionError(f"{name} is not a picture that can be read. Save it as JPEG or PNG.") from None
    except _DECODER_ERRORS:
        raise VisionError(f"{name} is damaged or cut short. Copy or save it again.") from None


def _pixels(picture: PIL.Image.Image) -> Image:
    if picture.mode == "F" or picture.mode.startswith("I"):
        return cv2.cvtColor(_eight_bits(np.asarray(picture)), cv2.COLOR_GRAY2BGR)
    if picture.has_transparency_data:
        rgba = np.asarray(picture.convert("RGBA"))
        if rgba[..., 3].min() == 255:
            return cv2.cvtColor(rgba, cv2.COLOR_RGBA2BGR)
        bgra = cv2.cvtColor(rgba, cv2.COLOR_RGBA2BGRA)
        ground = _ground_for_lettering(bgra)
        return bgra if ground is None else without_alpha(bgra, ground)
    if picture.mode == "CMYK":
        picture = _through_ink_profile(picture)
    rgb = picture if picture.mode == "RGB" else picture.convert("RGB")
    return cv2.cvtColor(np.asarray(rgb), cv2.COLOR_RGB2BGR)


def _ground_for_lettering(image: Image) -> int | None:
    """The grey level to lay a BGRA picture on, if what is opaque is strokes and not the inside of a loop."""
    alpha = image[..., 3]
    opaque = (alpha > alpha.max() // 2).astype(np.uint8)
    outlines, _ = cv2.findContours(opaque, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    if not outlines:
        return None
    lengths = np.array([cv2.arcLength(outline, True) for outline in outlines])
    stroke_px = 2 * cv2.countNonZero(opaque) / max(lengths.sum(), 1)
    thin = stroke_px < _MAX_STROKE_SHARE * min(cv2.boundingRect(opaque)[2:])
    shades = cv2.cvtColor(image, cv2.COLOR_BGRA2GRAY)[opaque > 0].astype(np.int16)
    parts = np.count_nonzero(lengths > 0.03 * lengths.max())  # holes count, and specks do not
    if parts < _MIN_LETTERING_PARTS and not (thin and np.ptp(shades) <= 2):
        return None
    return max(_GROUNDS, key=lambda ground: min(np.percentile(np.abs(shades - ground), 10), _GOOD_CONTRAST))


def _eight_bits(grey: Image) -> Image:
    """Scale deep grey, which Pillow's own conversion would clip to white."""
    levels = np.nan_to_num(grey.astype(np.float32))
    peak = float(levels.max())
    white = next((limit for limit in (1, 255, 65535) if peak <= limit), peak)
    return np.clip(levels * (255 / white) + 0.5, 0, 255).astype(np.uint8)


def _through_ink_profile(picture: PIL.Image.Image) -> PIL.Image.Image:
    """Convert CMYK by its embedded profile, if that is usable: the plain formula is garish."""
    from PIL import ImageCms

    if profile := picture.info.get("icc_profile"):
        with contextlib.suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            return ImageCms.profileToProfile(picture, io.BytesIO(profile), srgb, outputMode="RGB") or picture
    return picture
