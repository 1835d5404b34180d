"""Reads the picture along the normals of many outlines: the tracker's hot loop."""

import math

import numpy as np
from numpy.typing import NDArray

from trackers.compiled import compiled
from trackers.particles.dynamics import Floats
from trackers.particles.particle_set import Indices
from vision.detectors.contour.likelihoods import CELLS
from vision.detectors.contour.templates import linear_part, thumb_level
from vision.frame import Image

# In finger widths. Any longer, and the inner end would come out on the finger's far side.
_NORMAL_LENGTH = 1.2
# Colour is read this far to either side of the outline, as a share of the normal.
_COLOUR_REACH = 0.35
# The kernel [-1, -1, 0, 1, 1] needs two more samples at each end, and finding its peaks needs a third.
_SAMPLES = CELLS + 6
_EDGE_THRESHOLD = 14
_FRACTION_BITS = 16
OFF_PICTURE = -1
# About what a normal scores on background. Any higher, and particles would hide off the picture.
_OFF_PICTURE_LOG_RATIO = -1.5


@compiled
def read_normals(
    green: Image, states: Floats, templates: Indices, samples: Floats
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """For each particle and normal: the features as bits, and the flat pixel index of each colour probe.

    The results are `(n, normals)` and `(n, normals, 2)`, inner probe first. A normal that leaves the picture
    has the features OFF_PICTURE.
    """
    height, width = green.shape
    pixels, unit = green.ravel(), min(height, width)
    codes = np.full((len(states), samples.shape[2]), OFF_PICTURE, np.int32)
    probes = np.zeros((len(states), samples.shape[2], 2), np.int32)
    line = np.empty(_SAMPLES, np.int32)
    one = 1 << _FRACTION_BITS
    for particle in range(len(states)):
        state = states[particle]
        a, b, c, d = linear_part(state)
        outline = samples[templates[particle], thumb_level(state[6])]
        cell_px = _NORMAL_LENGTH * math.exp(state[3]) * unit / CELLS
        for normal in range(samples.shape[2]):
            u, v = outline[normal, 0], outline[normal, 1]
            du, dv = outline[normal, 2], outline[normal, 3]
            x, y = (state[0] + a * u + b * v) * unit, (state[1] + c * u + d * v) * unit
            dx, dy = c * du + d * dv, -(a * du + b * dv)
            scale = cell_px / math.sqrt(dx * dx + dy * dy + 1e-18)
            dx, dy = dx * scale, dy * scale
            reach_x, reach_y = abs(dx) * _SAMPLES / 2 + 1, abs(dy) * _SAMPLES / 2 + 1
            if not (reach_x <= x < width - reach_x and reach_y <= y < height - reach_y):
                continue
            # Fixed point and unsigned indices keep conversions and wrap-around checks out of the loop.
            at_x, at_y = int((x - dx * (_SAMPLES - 1) / 2) * one), int((y - dy * (_SAMPLES - 1) / 2) * one)
            step_x, step_y = int(dx * one), int(dy * one)
            for sample in range(_SAMPLES):
                line[sample] = pixels[np.uint64((at_y >> _FRACTION_BITS) * width + (at_x >> _FRACTION_BITS))]
                at_x += step_x
                at_y += step_y
            code = 0
            before = abs(line[3] + line[4] - line[0] - line[1])
            here = abs(line[4] + line[5] - line[1] - line[2])
            for cell in range(CELLS):
                after = abs(line[cell + 5] + line[cell + 6] - line[cell + 2] - line[cell + 3])
                code |= ((here > _EDGE_THRESHOLD) & (here > before) & (here >= after)) << cell
                before, here = here, after
            codes[particle, normal] = code
            dx, dy = dx * CELLS * _COLOUR_REACH, dy * CELLS * _COLOUR_REACH
            probes[particle, normal, 0] = int(y - dy) * width + int(x - dx)
            probes[particle, normal, 1] = int(y + dy) * width + int(x + dx)
    return codes, probes


@compiled
def summed_log_ratios(
    codes: NDArray[np.int32],
    probes: NDArray[np.int32],
    edge_table: NDArray[np.float32],
    colour_bins: NDArray[np.uint16],
    colour_table: NDArray[np.float32],
) -> Floats:
    """The log contour likelihood ratio of each particle."""
    totals = np.zeros(len(codes))
    for particle in range(len(codes)):
        total = 0.0
        for normal in range(codes.shape[1]):
            code = codes[particle, normal]
            if code == OFF_PICTURE:
                total += _OFF_PICTURE_LOG_RATIO
            else:
                total += edge_table[code]
                total += colour_table[0, colour_bins[probes[particle, normal, 0]]]
                total += colour_table[1, colour_bins[probes[particle, normal, 1]]]
        totals[particle] = total
    return totals


@compiled
def surrounding_log_ratios(
    colour_bins: NDArray[np.uint16],
    outside: NDArray[np.float32],
    states: Floats,
    templates: Indices,
    places: Floats,
) -> Floats:
    """What the colours around each outline say. It keeps an outline from settling on a part of the hand."""
    height, width = colour_bins.shape
    unit, totals = min(height, width), np.zeros(len(states))
    for particle in range(len(states)):
        state = states[particle]
        a, b, c, d = linear_part(state)
        around = places[templates[particle], thumb_level(state[6])]
        for probe in range(len(around)):
            u, v = around[probe, 0], around[probe, 1]
            x, y = (state[0] + a * u + b * v) * unit, (state[1] + c * u + d * v) * unit
            if 0 <= x < width and 0 <= y < height:
                totals[particle] += outside[colour_bins[int(y), int(x)]]
    return totals
