"""A real session on the drawn scene, whose frames a test hands over one at a time."""

import functools
import queue
import time

from app.session.core.context import Subscriber
from app.session.core.launch_options import LaunchOptions
from app.session.session import Session
from app.settings.tables import Settings
from app.telling.demo_lessons import demo_lessons
from app.telling.teller import Teller
from vision.frame import Frame
from vision.sources.demo import DemoScene
from vision.sources.source import Source

FPS = 15
CIRCLING = (0.8, 4.2)
"""When the drawn hand goes round the compass."""
ROUND_THE_COMPASS = [
    (60, 150),
    (140, 130),
    (220, 150),
    (230, 230),
    (215, 310),
    (130, 320),
    (55, 290),
    (50, 170),
]

scene = functools.cache(DemoScene)


def wait_for(condition, timeout_s=120):
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return result


class HandFedSource(Source):
    name = "test camera"

    def __init__(self):
        self.items = queue.Queue()
        self.waits = 0

    def read(self, timeout_s=0.2):
        try:
            item = self.items.get(timeout=0.003)
        except queue.Empty:
            self.waits += 1
            return None
        if isinstance(item, Exception):
            raise item
        return item

    def close(self):
        self.ended = True


class Rig:
    def __init__(self, changes=None, **options):
        self.source = HandFedSource()
        self.events = []
        self.frames = 0
        options = {"source": self.source, "silent": True, "real_time": False} | options
        self.session = Session(Settings().changed(changes or {}), LaunchOptions(**options))
        self.session.subscribe(Subscriber(event=self.events.append))
        self.session.start()

    @property
    def view(self):
        return self.session.view

    def settle(self):
        """The session reads only when it has no other work, so two idle reads mean that all is done."""
        wait_for(self.source.items.empty)
        waits = self.source.waits
        wait_for(lambda: self.source.waits >= waits + 2)

    def show(self, *images):
        for image in images:
            self.source.items.put(Frame(image, self.frames / FPS, self.frames))
            self.frames += 1
        self.settle()

    def play(self, start_s, end_s):
        self.show(*(scene().picture(start_s + n / FPS) for n in range(round((end_s - start_s) * FPS))))

    def command(self, *names):
        for name in names:
            self.session.command(name)
            self.settle()

    def change(self, values):
        self.session.apply(self.session.settings.changed(values))
        self.settle()

    def select_compass(self):
        self.play(6.0, 6.2)
        self.session.select(ROUND_THE_COMPASS)
        self.settle()

    def rows(self, event, field):
        return [row[field] for row in self.events if row["event"] == event]

    def wait_until(self, condition):
        wait_for(condition)

    def point_at_compass(self):
        self.play(0.5, 1.3)

    def teach_demo_things(self):
        teller = Teller(self.session.library)
        for lesson in demo_lessons():
            teller.teach(lesson.name, lesson.views, lesson.about)

    @property
    def said(self):
        return self.rows("say", "text")
