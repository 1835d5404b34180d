"""What the rendered hand does in each trial, as a pose for each frame."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import cv2
import numpy as np

from benchmarks.contour.rendering import Person, Pose, render
from vision.frame import Frame, Image

FPS = 30
SIZE = (640, 480)
CLICK_PERIOD_S = 1.0
Script = Callable[[float], Pose]
_THUMB_TRAVEL_S = 0.07
_NOISE_LEVELS = 3.0


def wandering(pace: float = 1.0) -> Script:
    """The hand roams, turns and comes closer. At pace 1 the pad moves at up to 200 px a second."""

    def pose(t: float) -> Pose:
        s = t * pace
        pad = 320 + 130 * math.sin(1.3 * s), 130 + 60 * math.sin(1.9 * s + 1)
        return Pose(pad, 18 * math.sin(0.9 * s), 26 + 3 * math.sin(0.7 * s))

    return pose


def clicking(hold_s: float = 0.25, pace: float = 0.4) -> Script:
    """The thumb closes half way through each CLICK_PERIOD_S, for `hold_s`."""

    def pose(t: float) -> Pose:
        beyond = abs(t % CLICK_PERIOD_S - (CLICK_PERIOD_S + hold_s) / 2) - hold_s / 2
        return replace(wandering(pace)(t), thumb=min(max(beyond / _THUMB_TRAVEL_S + 0.5, 0.0), 1.0))

    return pose


def entering(x: float, degrees: float) -> Script:
    """After a third of a second the hand rises into view, at 900 px a second, and stops."""
    return lambda t: Pose((x, max(SIZE[1] + 300 - 900 * t, 130)), degrees)


def filmed(script: Script, seconds: float, background: Image, person: Person) -> Iterator[tuple[Frame, Pose]]:
    """Frames from a swaying, noisy camera, each with its true pose."""
    scene = cv2.resize(background, (SIZE[0] + 40, SIZE[1] + 40), interpolation=cv2.INTER_AREA)
    noise = np.asarray(np.random.default_rng(0).normal(0, _NOISE_LEVELS, scene.shape), np.int8)
    for index in range(round(seconds * FPS)):
        t = index / FPS
        pose, (x, y) = script(t), script(t + 1 / FPS).pad
        pose = replace(pose, velocity=((x - pose.pad[0]) * FPS, (y - pose.pad[1]) * FPS))
        left, top, shift = round(20 + 18 * math.sin(t)), round(20 + 12 * math.sin(1.7 * t)), index * 7 % 40
        image = render(scene[top : top + SIZE[1], left : left + SIZE[0]], person, pose)
        grain = noise[shift : shift + SIZE[1], 39 - shift : 39 - shift + SIZE[0]]
        yield Frame(cv2.add(image, grain, dtype=cv2.CV_8U), t, index), pose
