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
from vision.sources import camera_feed, cameras
from vision.sources.cameras import Camera, list_cameras
from vision.sources.opening import open_first_camera, open_source

pytestmark = pytest.mark.usefixtures("impatient")
MJPG, YUYV = (cv2.VideoWriter.fourcc(*code) for code in ("MJPG", "YUYV"))


@dataclass
class Device:
    name: str
    level: int = 100
    size: tuple = (64, 48)
    fault: str | None = None
    path: str = ""
    codec: float | None = None
    openings: int = 0
    open_now: int = 0
    asked: dict = field(default_factory=dict)
    released: threading.Event = field(default_factory=threading.Event)


class Driver:
    """It behaves as OpenCV's cap_dshow.cpp or cap_v4l.cpp does."""

    def __init__(self, plugged, index, backend):
        self.plugged, self.index, self.device = plugged, index, plugged[index]
        self.backend, self.reads, self.device.codec = backend, 0, None
        self.device.openings += 1
        self.device.open_now += 1
        self.count, self.converts = 0, True

    def isOpened(self):
        return cv2.videoio_registry.hasBackend(self.backend)

    def set(self, key, value):
        self.device.asked[key] = value
        if key == cv2.CAP_PROP_FOURCC:
            self.device.codec = value
        elif key == cv2.CAP_PROP_CONVERT_RGB:
            self.converts = bool(value) or self.device.fault == "always decodes"
        elif self.backend == cv2.CAP_DSHOW:  # it sets the device up again, with no codec
            self.device.codec = None

    def get(self, key):
        if key == cv2.CAP_PROP_FOURCC and self.backend == cv2.CAP_V4L2:
            return float(MJPG if self.device.codec and self.device.fault != "only yuyv" else YUYV)
        return -1.0

    def grab(self):
        return self.backend == cv2.CAP_DSHOW or self.sends()

    def sends(self):
        fault, self.reads = self.device.fault, self.reads + 1
        return fault != "busy" and not (
            (fault == "no mjpg" and self.device.codec) or (fault == "slow" and self.reads < 3)
        )

    def read(self):
        device, fault = self.device, self.device.fault
        time.sleep(0.005)
        if fault == "hung":
            device.released.wait(30)
        if fault == "raises":
            device.fault = None
            raise OSError("the driver fell over")
        if self.plugged.get(self.index) is not device or not self.sends():
            return False, None
        self.count += fault != "frozen"
        level = self.count % 4 + (0 if fault == "black" else device.level)
        image = np.full((device.size[1], device.size[0], 3), level, np.uint8)
        if self.converts:
            return True, image
        raw = cv2.imencode(".jpg", image)[1] if self.get(cv2.CAP_PROP_FOURCC) == MJPG else image[..., :2]
        damaged = fault == "damaged" and self.count % 2
        return True, raw.reshape(1, -1)[:, 30 if damaged else 0 :]

    def release(self):
        self.device.open_now -= 1


@pytest.fixture
def plugged(monkeypatch, tmp_path):
    devices = {0: Device("Lid camera", 50), 2: Device("Head Cam")}
    monkeypatch.setattr(
        cameras,
        "enumerate_cameras",
        lambda backend: [
            SimpleNamespace(index=i, name=d.name, path=d.path or f"/dev/video{i}")
            for i, d in dict(devices).items()
        ],
    )
    monkeypatch.setattr(cv2, "VideoCapture", lambda index, backend: Driver(devices, index, backend))
    monkeypatch.setattr(cameras, "_LINKS_BY_PORT", tmp_path / "by-path")
    return devices


@pytest.fixture
def windows(monkeypatch):
    """The back ends of OpenCV's headless wheel for Windows. A test may change them."""
    built = {cv2.CAP_FFMPEG, cv2.CAP_DSHOW}
    monkeypatch.setattr(cameras, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(cv2.videoio_registry, "hasBackend", built.__contains__)
    return built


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


@pytest.mark.parametrize(
    ("backend", "fault", "preview_rows"),
    [
        (cv2.CAP_V4L2, None, 640),
        (cv2.CAP_V4L2, "damaged", 640),
        (cv2.CAP_V4L2, "only yuyv", 1280),
        (cv2.CAP_V4L2, "always decodes", 1280),
        (cv2.CAP_DSHOW, None, 1280),
    ],
)
def test_a_camera_is_decoded_at_half_size_only_where_it_can_be(
    plugged, notices, read_until, monkeypatch, backend, fault, preview_rows
):
    monkeypatch.setattr(camera_feed, "camera_backend", lambda: backend)
    monkeypatch.setattr(cv2.videoio_registry, "hasBackend", lambda _: True)
    plugged[0].size, plugged[0].fault = (1280, 720), fault
    with open_source("0", on_notice=notices.append, turn_degrees=90) as source:
        first = read_until(source, bool)
        source.half_size = True
        read_until(source, bool), read_until(source, bool)  # these may have been under way
        frame = read_until(source, bool)
    assert first.preview is first.image and frame.preview.shape[0] == preview_rows
    assert frame.size == (720, 1280) and frame.image.shape == (1280, 720, 3)
    assert frame.image.mean() == pytest.approx(51.5, abs=3)
    assert not [notice for notice in notices if "now sends" in notice] and plugged[0].openings == 1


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


@pytest.mark.parametrize("backend", [cv2.CAP_DSHOW, cv2.CAP_MSMF])
def test_windows_gets_mjpg_through_the_back_end_that_the_build_has(plugged, windows, backend):
    windows.discard(cv2.CAP_DSHOW)
    windows.add(backend)
    with open_source("head"):
        assert plugged[2].codec == cv2.VideoWriter.fourcc(*"MJPG")
        assert plugged[2].asked[cv2.CAP_PROP_FRAME_HEIGHT] == 720


def test_directshow_is_believed_only_when_a_picture_comes(plugged, windows, read_until):
    plugged[0].fault, plugged[2].fault = "busy", "no mjpg"
    with pytest.raises(VisionError, match="busy"):
        open_source("0")
    with open_source("2") as source:
        assert read_until(source, bool).size == (64, 48)


def test_a_camera_that_wakes_slowly_keeps_mjpg(plugged):
    plugged[0].fault = "slow"
    with open_source("0"):
        assert (plugged[0].openings, plugged[0].codec) == (1, cv2.VideoWriter.fourcc(*"MJPG"))


def raspberry_pi(plugged):
    plugged.clear()
    names = {
        0: "unicam-image",
        14: "bcm2835-isp-capture0",
        15: "bcm2835-isp-capture1",
        19: "rp1-cfe-csi2_ch0",
    }
    plugged.update({index: Device(name, fault="busy") for index, name in names.items()})


def test_the_first_camera_is_the_first_that_sends_a_picture(plugged):
    raspberry_pi(plugged)
    plugged.update({1: Device("Unheard-of stage", fault="busy"), 23: Device("Webcam")})
    with open_first_camera(wait_if_busy=True) as source:
        assert source.name == "Webcam"
    assert [device.open_now for device in plugged.values()] == [0] * 6
    assert plugged[0].openings == 0


def test_a_ribbon_camera_alone_is_not_waited_for_but_may_be_named(plugged):
    raspberry_pi(plugged)
    with pytest.raises(VisionError, match="rpicam-vid"):
        open_first_camera(wait_if_busy=True)
    plugged[0].fault = None  # an HDMI bridge needs no image processor
    with open_source("0") as source:
        assert source.name == "unicam-image"


def test_when_all_are_busy_the_first_to_come_free_is_used_and_kept(plugged, notices, read_until):
    plugged[0].fault = plugged[2].fault = "busy"
    with open_first_camera(on_notice=notices.append, wait_if_busy=True) as source:
        plugged[2].fault = None
        read_until(source, lambda _: len(notices) == 2)
        assert notices[0].startswith("Lid camera and Head Cam are busy")
        assert (notices[1], source.name) == ("Head Cam is back.", "Head Cam")
        plugged[0].fault, device = None, plugged.pop(2)
        read_until(source, lambda _: len(notices) == 3)
        plugged[3] = device
        assert read_until(source, lambda frame: frame and len(notices) == 4).image.min() >= device.level


def test_a_twin_does_not_stand_in_for_an_unplugged_camera(plugged, notices, read_until):
    own, twin = Device("Twin", 100, path="port 1"), Device("Twin", 200, path="port 2")
    plugged.update({0: own, 2: twin})
    with open_source("Twin", on_notice=notices.append) as source:
        del plugged[0]
        read_until(source, lambda _: notices)
        time.sleep(0.2)  # several tries
        own.path = "port 3"
        plugged.update({0: twin, 2: own})
        assert read_until(source, lambda frame: frame and len(notices) == 2).image.max() < 110
    assert twin.openings == 0


@pytest.mark.parametrize(
    "path", [r"\\?\usb#vid_046d&pid_0825#6&1f3b#{65e8773d}\global", "0x14200000046d0825"]
)
def test_a_saved_twin_opens_alone_or_under_another_number(plugged, read_until, path):
    plugged.update({0: Device("Twin", 200, path="0x1"), 2: Device("Twin", 100, path=path)})
    saved = list_cameras()[1].spec
    plugged[0] = plugged.pop(2)
    with open_source(saved) as source:
        assert read_until(source, bool).image.max() < 110


@pytest.mark.skipif(sys.platform != "linux", reason="these links are Linux's")
def test_linux_knows_twins_by_their_ports(plugged, tmp_path):
    plugged[0] = Device("Head Cam")
    (tmp_path / "by-path").mkdir()
    for port, node in (("usb-0:1.1", 2), ("usb-0:1.2", 0)):
        (tmp_path / "by-path" / port).symlink_to(f"/dev/video{node}")
    assert list_cameras() == [Camera(0, "Head Cam #2"), Camera(2, "Head Cam")]
    assert list_cameras()[0].spec == str(tmp_path / "by-path" / "usb-0:1.2")
    with open_source(list_cameras()[0].spec):
        assert (plugged[0].openings, plugged[2].openings) == (1, 0)
