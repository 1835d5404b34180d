"""One look for print: the network's map of a part of the picture, turned into regions."""

from collections.abc import Iterator

import cv2
import numpy as np

from vision.frame import Image
from vision.reading.picture.networks import MAP_STRIDE_PX, Floats, TextNetworks
from vision.reading.picture.regions import Region

_MARGIN_PX = 12  # letters that touch the edge are missed
_TILE_AREA_PX, _TILE_OVERLAP_PX = 560**2, 64  # bounds the network's memory
_MAX_AREA_PX = 1500**2
_ON_SPINE, _MIN_STRENGTH = 0.2, 0.35  # generous, since what is not print is dropped when it cannot be read
_UNSHRINK = 1.6  # the network marks each line shrunk by about this times its area over its perimeter
_SOFTNESS_PX, _GROUND_SIDE_PX, _MAX_GAIN = 1.1, 31, 8.0
_MIN_BEND = 0.12  # of a line's height


def _tiled_map(networks: TextNetworks, pixels: Image) -> Floats:
    height, width = pixels.shape[:2]
    if height * width <= _TILE_AREA_PX:
        return networks.print_map(pixels)
    if width > height:  # halve the longer side
        cut = width // 2 // MAP_STRIDE_PX * MAP_STRIDE_PX
        left = _tiled_map(networks, pixels[:, : cut + _TILE_OVERLAP_PX // 2])
        right = _tiled_map(networks, pixels[:, cut - _TILE_OVERLAP_PX // 2 :])
        return np.hstack([left[:, :cut], right[:, _TILE_OVERLAP_PX // 2 :]])
    cut = height // 2 // MAP_STRIDE_PX * MAP_STRIDE_PX
    top = _tiled_map(networks, pixels[: cut + _TILE_OVERLAP_PX // 2])
    bottom = _tiled_map(networks, pixels[cut - _TILE_OVERLAP_PX // 2 :])
    return np.vstack([top[:cut], bottom[_TILE_OVERLAP_PX // 2 :]])


def _blobs(chances: Floats) -> Iterator[Region]:
    """The lines that a map marks, in its own pixels."""
    marked = cv2.dilate((chances > _ON_SPINE).astype(np.uint8), np.ones((2, 2), np.uint8))
    count, labels, boxes, _ = cv2.connectedComponentsWithStats(marked)
    for label in range(1, count):
        x, y, w, h, area = boxes[label]
        rows, columns = np.nonzero(labels[y : y + h, x : x + w] == label)
        rows, columns = rows + y, columns + x
        hull = cv2.convexHull(np.column_stack([columns, rows]).astype(np.int32)).reshape(-1, 2)
        centre, (length, height), degrees = cv2.minAreaRect(hull)
        strength = float(chances[rows, columns].mean())
        if min(length, height) < 2 or strength < _MIN_STRENGTH:
            continue
        core = Region(complex(*centre) - 0.5 - 0.5j, np.exp(1j * np.radians(degrees)), length, height)
        core = core.turned(int(height > length))
        length, height = core.length_px, core.height_px
        spine, thickness = _spine(core, columns - 0.5 + 1j * (rows - 0.5)), min(height, area / length - 0.5)
        body = thickness if spine else height
        margin = _UNSHRINK * length * body / (length + body)
        sizes, outline = (length + margin, height + margin), tuple((hull - 0.5) @ (1, 1j))
        yield Region(
            core.centre, core.along, *sizes, strength, spine, (body + margin) * bool(spine), False, outline
        )


def _spine(core: Region, points: np.ndarray) -> tuple[complex, ...]:
    """Points along the middle of a blob that bends, as a line does on a bottle."""
    seen, thickness = core.local(points), len(points) / core.length_px
    count = min(int(core.length_px / thickness / 1.5), 15)
    if count < 6:
        return ()
    parts = np.array_split(np.argsort(seen.real), count)
    middles = np.array([seen[part].mean() for part in parts])
    bow = np.polynomial.Polynomial.fit(middles.real, middles.imag, 2)(middles.real)
    if np.ptp(bow) < _MIN_BEND * (1 + _UNSHRINK) * thickness:
        return ()
    return tuple(points[part].mean() for part in parts)


def _softened(pixels: Image, sigma_px: float) -> Image:
    """Blurred, so that dots run together, and with what stands out from its ground made strong."""
    blurred = cv2.GaussianBlur(pixels, (0, 0), sigma_px)
    relief = blurred.astype(np.float32) - cv2.medianBlur(blurred, _GROUND_SIDE_PX)
    low, high = np.percentile(relief[::2, ::2], (0.3, 99.7))
    gain = min(_MAX_GAIN, 200 / max(high, -low, 1))
    return np.clip((200 if -low > high else 55) + gain * relief, 0, 255).astype(np.uint8)


def look(
    networks: TextNetworks, pixels: Image, field: Region, scale: float, soft: bool = False
) -> list[Region]:
    """The lines within `field`, which is turned level and scaled. A soft look joins dots and segments."""
    scale = min(scale, (_MAX_AREA_PX / (field.length_px * field.height_px)) ** 0.5)
    width, height = (
        int(np.ceil((side * scale + 2 * _MARGIN_PX) / MAP_STRIDE_PX)) * MAP_STRIDE_PX
        for side in (field.length_px, field.height_px)
    )
    step = field.along / scale
    origin = field.centre - step * complex(width - 1, height - 1) / 2
    shrink = min(scale, 1.0)  # a warp alone would alias
    size = tuple(max(1, round(side * shrink)) for side in pixels.shape[1::-1])
    source = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA)
    to_source = np.array(
        [[step.real, -step.imag, origin.real + 0.5], [step.imag, step.real, origin.imag + 0.5]]
    )
    to_source *= np.divide(size, pixels.shape[1::-1])[:, None]
    to_source[:, 2] -= 0.5
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    source = _softened(source, _SOFTNESS_PX * shrink / scale) if soft else source
    shade = np.median(np.concatenate([source[0], source[-1], source[:, 0], source[:, -1]]), axis=0)
    view = cv2.warpAffine(source, to_source, (width, height), flags=flags, borderValue=shade.tolist())
    return [
        Region(
            origin + blob.centre * step,
            blob.along * field.along,
            blob.length_px / scale,
            blob.height_px / scale,
            blob.strength,
            tuple(origin + point * step for point in blob.spine),
            blob.spine_height_px / scale,
            outline=tuple(origin + point * step for point in blob.outline),
        )
        for blob in _blobs(_tiled_map(networks, view))
    ]
