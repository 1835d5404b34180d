"""Flat drawn hands whose fingertips are known."""

import cv2
import numpy as np

from vision.frame import Box, Frame

LIGHT, DARK, BLUE_GLOVE = (140, 165, 215), (38, 52, 88), (200, 110, 30)
WALL = (150, 150, 140)
_FAN_DEGREES = (0, 27, 54, -27, -75)


def draw_hand(image, palm, colour=LIGHT, fingers=1, degrees=0.0, width=28):
    """Draw a hand that points `degrees` clockwise from up, and return the pads of its fingers."""

    def at(turn, widths):
        angle = np.radians(degrees + turn)
        return round(palm[0] + widths * width * np.sin(angle)), round(
            palm[1] - widths * width * np.cos(angle)
        )

    cv2.line(image, at(0, 0), at(180, 30), colour, round(2.8 * width), cv2.LINE_AA)
    cv2.circle(image, at(0, 0), round(2 * width), colour, cv2.FILLED, cv2.LINE_AA)
    pads = [at(turn, 5) for turn in _FAN_DEGREES[:fingers]]
    for pad in pads:
        cv2.line(image, at(0, 0), pad, colour, width, cv2.LINE_AA)
    return pads


def wall(colour=WALL, size=(640, 480)):
    """A plain wall with sensor noise."""
    noise = np.random.default_rng(0).integers(-4, 5, (size[1], size[0], 1))
    return np.clip(noise + colour, 0, 255).astype(np.uint8)


def hand_picture(palm=(320, 280), colour=LIGHT, **pose):
    image = wall()
    return image, draw_hand(image, palm, colour, **pose)


def hand_frame(index, *hand, **pose):
    image, pads = hand_picture(*hand, **pose)
    return Frame(image, index / 30, index), pads


PALM_BOX = Box(300, 260, 40, 40)
