import contextlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from vision.errors import VisionError
from vision.images import encode_image
from vision.sources import streams
from vision.sources.opening import open_source
from vision.sources.recording import Recorder
from vision.sources.source import frames

PICTURE = np.random.default_rng(0).integers(0, 255, (120, 160, 3), np.uint8)


class NetworkCamera(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path.startswith("/missing"):
            self.send_error(404)
            return
        self.send_response(200)
        with contextlib.suppress(OSError):
            if self.path == "/clip.mkv":
                self.send_header("Content-Length", str(len(self.server.clip)))
                self.end_headers()
                self.wfile.write(self.server.clip)
                return
            self.send_header("Content-Type", "multipart/x-mixed-replace;boundary=frame")
            self.end_headers()
            jpeg = encode_image(PICTURE, ".jpg")
            head = b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n" % len(jpeg)
            while not self.server.over.wait(0.02):
                if not self.server.stalled:
                    self.wfile.write(head + jpeg + b"\r\n")

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(impatient, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), NetworkCamera) as running:
        running.over, running.stalled = threading.Event(), False
        running.host = f"127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.05,)).start()
        yield running
        running.over.set()
        running.shutdown()


def test_a_stalled_stream_is_announced_and_rejoined(server, read_until, monkeypatch, capfd):
    monkeypatch.setattr(streams, "_READ_TIMEOUT_MS", 1000)
    notices = []
    with open_source(
        f"http://me:hunter2@{server.host}/video?key=hunter2", on_notice=notices.append
    ) as source:
        assert source.live and source.name == f"http://{server.host}"
        assert read_until(source, bool).size == (160, 120)
        server.stalled = True
        read_until(source, lambda _: notices)
        server.stalled = False
        read_until(source, lambda frame: frame and "is back" in notices[-1])
    assert "no pictures" in notices[0]
    assert "hunter2" not in str(notices) + capfd.readouterr().err


def test_a_dead_address_gets_one_line_without_its_password(server, capfd):
    with pytest.raises(VisionError, match="No video") as failure:
        open_source(f"http://me:hunter2@{server.host}/missing?key=hunter2")
    assert "hunter2" not in str(failure.value)
    assert capfd.readouterr().err == ""


def test_a_file_on_a_web_server_plays_whole_and_ends(server, tmp_path):
    with Recorder(tmp_path / "clip.mkv", 30) as recorder:
        for _ in range(12):
            recorder.write(PICTURE)
    server.clip = (tmp_path / "clip.mkv").read_bytes()
    with open_source(f"http://{server.host}/clip.mkv") as source:
        assert not source.live
        assert len(list(frames(source))) == 12


@pytest.mark.parametrize(
    "rest",
    [
        "me:secret@cam",
        "me:se/c@ret#secret@cam:554/a",
        "cam/user=me&password=secret",
        "cam?key=a@secret",
        "cam/secret",
    ],
)
def test_no_secret_survives_in_a_name(rest):
    assert "secret" not in streams.public_name(f"rtsp://{rest}")


def test_other_schemes_are_refused():
    with pytest.raises(VisionError, match="rtsp"):
        streams.StreamFeed("concat://a|b")


def test_srt_is_said_to_be_missing():
    with socket.socket(type=socket.SOCK_DGRAM) as own:
        own.bind(("127.0.0.1", 0))
        with pytest.raises(VisionError, match=r"without SRT.*RTSP") as failure:
            open_source(f"srt://127.0.0.1:{own.getsockname()[1]}?passphrase=hunter2")
    assert "hunter2" not in str(failure.value)


def test_bare_jpegs_over_tcp_are_a_live_source(impatient, read_until):
    """That is what `rpicam-vid --codec mjpeg --listen` sends."""

    def send(listener):
        with contextlib.suppress(OSError), listener.accept()[0] as client:
            while not over.wait(0.01):
                client.sendall(encode_image(PICTURE, ".jpg"))

    over = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        threading.Thread(target=send, args=(listener,)).start()
        try:
            with open_source(f"tcp://127.0.0.1:{listener.getsockname()[1]}") as source:
                assert source.live
                assert read_until(source, bool).size == (160, 120)
        finally:
            over.set()
