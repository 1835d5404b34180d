"""Drawn panels, and exploring or finding on them with a finger whose place is given."""

import functools

import cv2
import numpy as np

from benchmarks.reading.drawing import placed
from speech.vocabulary import english_vocabulary
from vision.fingertip import Fingertip
from vision.following.observation import Observation
from vision.frame import Frame
from vision.reading.picture.networks import TextNetworks

networks = functools.cache(TextNetworks)
SIZE, RATE_HZ, FINGER_PX = (360, 270), 10, 26
PLACES = [(x, y) for y in (60, 135, 210) for x in (70, 180, 290)]
COOKER = ("Pizza", "12:30", "Grill", "4", "5", "6", "Defrost", "Light", "Start")


def panel(texts=COOKER):
    image = placed([(t, x - 5 * len(t), y + 7, 19) for t, (x, y) in zip(texts, PLACES, strict=True)], SIZE)
    for x, y in PLACES:
        cv2.rectangle(image, (x - 46, y - 26), (x + 46, y + 26), (90, 90, 90), 2)
    return image


class Wearer:
    """Shows frames to what it is given, and notes what comes back. It serves as the `Outlet`."""

    speaking = False

    def __init__(self):
        self.said, self.events, self.frames, self._jobs = [], [], 0, []

    @property
    def t(self):
        return self.frames / RATE_HZ

    def show(self, see, image, seconds, tip=None, pose=None):
        if tip:
            image = cv2.line(image.copy(), tip, (tip[0] + 20, 600), (120, 150, 205), FINGER_PX)
        if pose is not None:
            image = cv2.warpPerspective(image, pose, SIZE, borderMode=cv2.BORDER_REPLICATE)
            tip = tip and tuple(cv2.perspectiveTransform(np.float32([[tip]]), pose)[0, 0].tolist())
        for _ in range(round(seconds * RATE_HZ)):
            frame = Frame(image, self.t, self.frames)
            see(
                frame,
                Observation(frame.index, frame.t, frame.box, tip and Fingertip(tip, 1, FINGER_PX, (0, -1))),
            )
            self.frames += 1
            while self._jobs:
                job, take = self._jobs.pop()
                take(job())

    def rows(self, event, field):
        return [fields[field] for name, fields in self.events if name == event]

    def chime(self, name):
        pass

    def emit(self, event, **fields):
        self.events.append((event, fields))

    def read_out(self, text):
        self.said.append(text)

    def phrase(self, key, **fields):
        return english_vocabulary().reply(key, **fields)

    def tell(self, key, **fields):
        self.said.append(self.phrase(key, **fields))

    def work(self, job, take):
        self._jobs.append((job, take))

    def networks(self):
        return networks()
