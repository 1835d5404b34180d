"""No machine that runs these is sure to have a camera, so the driver is simulated, faults and all."""

import sys
import threading
import time
from dataclasses import dataclass, field
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from vision.errors import VisionError
from vision.sources import cameras
from vision.sources.cameras import Camera, list_cameras
from vision.sources.opening import open_source

pytestmark = pytest.mark.usefixtures("impatient")


@dataclass
class Device:
    name: str
    level: int = 100
    size: tuple = (64, 48)
    fault: str | None = None
    openings: int = 0
    open_now: int = 0
    asked: dict = field(default_factory=dict)
    released: threading.Event = field(default_factory=threading.Event)


class Driver:
    def __init__(self, plugged, index):
        self.plugged, self.index, self.device = plugged, index, plugged[index]
        self.device.openings += 1
        self.device.open_now += 1
        self.count, self.compressed = 0, False

    def isOpened(self):
        return True

    def set(self, key, value):
        self.device.asked[key] = value
        self.compressed |= key == cv2.CAP_PROP_FOURCC

    def get(self, key):
        return -1.0

    def grab(self):
        return self.device.fault != "busy" and not (self.device.fault == "no mjpg" and self.compressed)

    def read(self):
        device, fault = self.device, self.device.fault
        time.sleep(0.005)
        if fault == "hung":
            device.released.wait(30)
        if fault == "raises":
            device.fault = None
            raise OSError("the driver fell over")
        if self.plugged.get(self.index) is not device:
            return False, None
        self.count += fault != "frozen"
        level = self.count % 4 + (0 if fault == "black" else device.level)
        return True, np.full((device.size[1], device.size[0], 3), level, np.uint8)

    def release(self):
        self.device.open_now -= 1


@pytest.fixture
def plugged(monkeypatch):
    devices = {0: Device("Lid camera", 50), 2: Device("Head Cam")}
    monkeypatch.setattr(
        cameras,
        "enumerate_cameras",
        lambda backend: [SimpleNamespace(index=i, name=d.name) for i, d in dict(devices).items()],
    )
    monkeypatch.setattr(cv2, "VideoCapture", lambda index, backend: Driver(devices, index))
    return devices


@pytest.fixture
def notices():
    return []


@pytest.fixture
def head(plugged, notices, read_until):
    device = plugged[2]
    with open_source("head", on_notice=notices.append) as source:
        read_until(source, bool)
        yield source
    device.released.set()


@pytest.mark.skipif(sys.platform != "linux", reason="metadata nodes are Linux's")
def test_metadata_nodes_are_not_listed(monkeypatch):
    backend = "cv2_enumerate_cameras.linux_backend"
    monkeypatch.setattr(f"{backend}.glob.glob", lambda pattern: ["/dev/video91", "/dev/video90"])
    monkeypatch.setattr(f"{backend}.device_can_capture_video", lambda path: path.endswith("90"))
    assert [camera.index for camera in list_cameras()] == [90]


def test_cameras_are_chosen_by_number_or_name_and_twins_differ(plugged):
    plugged[4] = Device("Head Cam")
    assert list_cameras()[1:] == [Camera(2, "Head Cam"), Camera(4, "Head Cam #2")]
    for spec, name in (("0", "Lid camera"), ("LID", "Lid camera"), ("Head Cam #2", "Head Cam #2")):
        with open_source(spec) as source:
            assert (source.name, source.live) == (name, True)
    with pytest.raises(VisionError, match="no camera 1"):
        open_source("1")


def test_mjpg_is_asked_for_but_the_frames_decide_the_size(plugged, head, read_until):
    assert plugged[2].asked[cv2.CAP_PROP_FOURCC] == cv2.VideoWriter.fourcc(*"MJPG")
    assert plugged[2].asked[cv2.CAP_PROP_FRAME_WIDTH] == 1280
    assert read_until(head, bool).size == (64, 48)


def test_a_camera_that_refuses_mjpg_still_works(plugged, read_until):
    plugged[0].fault = "no mjpg"
    with open_source("0") as source:
        assert read_until(source, bool).size == (64, 48)


def test_a_slow_reader_gets_only_the_newest_frame(head, read_until):
    first = read_until(head, bool)
    time.sleep(0.5)
    later = read_until(head, bool)
    assert later.index > first.index + 1
    assert first.t < later.t <= time.monotonic() - head.started_at + 0.02


def test_a_busy_camera_is_refused_or_waited_for(plugged, notices, read_until):
    plugged[0].fault = "busy"
    with pytest.raises(VisionError, match="busy"):
        open_source("0")
    assert plugged[0].open_now == 0
    with open_source("0", on_notice=notices.append, wait_if_busy=True) as source:
        read_until(source, lambda _: plugged[0].openings > 8)
        plugged[0].fault = None
        read_until(source, lambda frame: frame and len(notices) == 2)
    assert "busy" in notices[0] and "is back" in notices[1]


def test_an_unplugged_camera_is_found_again_under_another_number(plugged, head, notices, read_until):
    before = read_until(head, bool)
    device = plugged.pop(2)
    read_until(head, lambda frame: notices and not frame)
    plugged[2] = Device("Stranger", 200)
    plugged[5] = device
    after = read_until(head, lambda frame: frame and len(notices) == 2)
    assert "no pictures" in notices[0] and "is back" in notices[1]
    assert after.image.max() < 110 and after.t > before.t
    assert plugged[2].openings == 0


@pytest.mark.parametrize("fault", ["black", "frozen"])
def test_a_dead_picture_is_announced_once_and_so_is_its_recovery(plugged, head, notices, read_until, fault):
    plugged[2].fault = fault
    seen = read_until(head, lambda frame: frame and notices)
    read_until(head, lambda frame: frame and frame.t > seen.t + 0.5)
    assert len(notices) == 1 and fault in notices[0]
    assert plugged[2].openings == (2 if fault == "frozen" else 1)
    plugged[2].fault = None
    read_until(head, lambda _: "good again" in notices[-1])


def test_a_change_of_size_is_announced(plugged, head, notices, read_until):
    plugged[2].size = (32, 24)
    read_until(head, lambda frame: frame and frame.size == (32, 24) and notices)
    assert notices == ["Head Cam now sends 32x24 pictures."]


def test_the_capture_thread_survives_an_error(plugged, head, notices, read_until):
    plugged[2].fault = "raises"
    read_until(head, lambda frame: frame and len(notices) == 2)
    assert plugged[2].open_now == 1


def test_a_hung_read_is_announced_and_does_not_hold_up_closing(plugged, head, notices, read_until):
    plugged[2].fault = "hung"
    read_until(head, lambda _: notices)
    head.close()
    assert head.ended and head.read() is None
    assert plugged[2].open_now == 1  # close() came back while the driver still hangs
