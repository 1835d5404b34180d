"""Reads the picture along the normals of many outlines: the tracker's hot loop."""

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats
from trackers.particles.particle_set import Indices
from vision.detectors.contour.likelihoods import CELLS
from vision.detectors.contour.templates import NORMALS, linear_part, thumb_level
from vision.frame import Image

# In finger widths. Any longer, and the inner end would come out on the finger's far side.
_NORMAL_LENGTH = 1.2
# Colour is read at this sample from either end, which on the inside is about the middle of the finger.
_COLOUR_SAMPLE = 4
# The kernel [-1, -1, 0, 1, 1] needs two more samples at each end, and finding its peaks needs a third.
_SAMPLES = CELLS + 6
_EDGE_THRESHOLD = 14
_FRACTION_BITS = 16
OFF_PICTURE = -1


@compiled
def _find_features(lines: NDArray[np.int16], responses: NDArray[np.int16], codes: NDArray[np.int32]) -> None:
    """Add to `codes` the peaks of each column's edge response. Normals run innermost, which vectorises."""
    for at in range(CELLS + 2):
        for normal in range(NORMALS):
            ahead, behind = (
                lines[at + 3, normal] + lines[at + 4, normal],
                lines[at, normal] + lines[at + 1, normal],
            )
            responses[at, normal] = abs(np.int16(ahead - behind))
    for cell in range(CELLS):
        for normal in range(NORMALS):
            here = responses[cell + 1, normal]
            peak = (here > responses[cell, normal]) & (here >= responses[cell + 2, normal])
            codes[normal] |= np.int32(peak & (here > _EDGE_THRESHOLD)) << np.int32(cell)


@compiled
def read_normals(
    green: Image, states: Floats, templates: Indices, samples: Floats
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """For each particle and normal: the features as bits, and the flat pixel index of each colour probe.

    The results are `(n, NORMALS)` and `(n, NORMALS, 2)`, inner probe first. A normal that leaves the picture
    has the features OFF_PICTURE.
    """
    height, width = green.shape
    pixels, unit = green.ravel(), min(height, width)
    codes = np.zeros((len(states), NORMALS), np.int32)
    probes = np.zeros((len(states), NORMALS, 2), np.int32)
    lines, responses = np.zeros((_SAMPLES, NORMALS), np.int16), np.empty((CELLS + 2, NORMALS), np.int16)
    one = 1 << _FRACTION_BITS
    for particle in range(len(states)):
        state = states[particle]
        a, b, c, d = linear_part(state)
        outline = samples[templates[particle], thumb_level(state[6])]
        # Tangents are unit vectors and the map is nearly a similarity, so they need no normalising.
        cell = _NORMAL_LENGTH * unit / CELLS
        for normal in range(NORMALS):
            u, v, du, dv = outline[normal, 0], outline[normal, 1], outline[normal, 2], outline[normal, 3]
            x, y = (state[0] + a * u + b * v) * unit, (state[1] + c * u + d * v) * unit
            dx, dy = (c * du + d * dv) * cell, -(a * du + b * dv) * cell
            reach_x, reach_y = abs(dx) * (_SAMPLES / 2) + 1, abs(dy) * (_SAMPLES / 2) + 1
            if not (reach_x <= x < width - reach_x and reach_y <= y < height - reach_y):
                codes[particle, normal] = OFF_PICTURE  # every bit is set, so features cannot change it
                continue
            # Fixed point and unsigned indices keep conversions and wrap-around checks out of the loop.
            step_x, step_y = int(dx * one), int(dy * one)
            at_x, at_y = (
                int(x * one) - step_x * (_SAMPLES - 1) // 2,
                int(y * one) - step_y * (_SAMPLES - 1) // 2,
            )
            for sample in range(_SAMPLES):
                index = (at_y >> _FRACTION_BITS) * width + (at_x >> _FRACTION_BITS)
                lines[sample, normal] = pixels[np.uint64(index)]
                if sample == _COLOUR_SAMPLE:
                    probes[particle, normal, 0] = index
                if sample == _SAMPLES - 1 - _COLOUR_SAMPLE:
                    probes[particle, normal, 1] = index
                at_x += step_x
                at_y += step_y
        _find_features(lines, responses, codes[particle])
    return codes, probes


@compiled
def summed_log_ratios(
    codes: NDArray[np.int32],
    probes: NDArray[np.int32],
    edge_table: NDArray[np.float32],
    colour_bins: NDArray[np.uint16],
    colour_table: NDArray[np.float32],
    off_picture: float,
) -> Floats:
    """The log contour likelihood ratio of each particle."""
    totals = np.zeros(len(codes))
    for particle in range(len(codes)):
        total = 0.0
        for normal in range(codes.shape[1]):
            code = codes[particle, normal]
            if code == OFF_PICTURE:
                total += off_picture
            else:
                total += edge_table[np.uint32(code)]
                total += colour_table[0, colour_bins[np.uint32(probes[particle, normal, 0])]]
                total += colour_table[1, colour_bins[np.uint32(probes[particle, normal, 1])]]
        totals[particle] = total
    return totals


@compiled
def surrounding_log_ratios(
    bins: NDArray[np.uint16], outside: NDArray[np.float32], states: Floats, templates: Indices, places: Floats
) -> Floats:
    """For each state, the sum of `outside` at the places where there should be no hand.

    Normals alone score a part of a hand as well as the whole, and a click pose as well with the thumb out.
    """
    height, width = bins.shape
    unit, totals = min(height, width), np.zeros(len(states))
    for particle in range(len(states)):
        state = states[particle]
        a, b, c, d = linear_part(state)
        around, total = places[templates[particle], thumb_level(state[6])], 0.0
        for probe in range(len(around)):
            u, v = around[probe, 0], around[probe, 1]
            x, y = (state[0] + a * u + b * v) * unit, (state[1] + c * u + d * v) * unit
            if 0 <= x < width and 0 <= y < height:
                total += outside[bins[np.uint32(y), np.uint32(x)]]
        totals[particle] = total
    return totals
