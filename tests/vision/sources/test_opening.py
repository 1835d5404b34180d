import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest

from tests.support.numbered_clips import numbers, picture, play
from vision.errors import VisionError
from vision.images import encode_image
from vision.sources.opening import open_source

COUNT = 20


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "stills").mkdir()
    for number in range(COUNT):
        (tmp_path / "stills" / f"frame{number}.png").write_bytes(encode_image(picture(number), ".png"))
    return tmp_path / "stills"


@pytest.fixture
def encode(folder, tmp_path):
    if not shutil.which("ffmpeg"):
        pytest.skip("ffmpeg makes the test videos")

    def run(name, options, source=None):
        inputs = ["-i", source] if source else ["-framerate", "10", "-i", folder / "frame%d.png"]
        subprocess.run(
            ["ffmpeg", "-v", "error", *inputs, *options.split(), tmp_path / name],
            check=True,
            capture_output=True,
        )
        return tmp_path / name

    return run


@pytest.mark.parametrize(
    ("name", "options", "size"),
    [
        ("h264.mp4", "-c:v libx264 -pix_fmt yuv420p", (96, 64)),
        ("hevc.MOV", "-c:v libx265 -pix_fmt yuv420p10le", (96, 64)),
        ("vp9.webm", "-c:v libvpx-vp9 -pix_fmt yuv420p", (96, 64)),
        ("mjpeg.avi", "-c:v mjpeg", (96, 64)),
        ("late-start.ts", "-c:v libx264 -pix_fmt yuv420p", (96, 64)),
        ("grey.mkv", "-c:v ffv1 -pix_fmt gray", (96, 64)),
        ("odd.mp4", "-vf scale=97:65 -c:v libx264 -pix_fmt yuv444p", (97, 65)),
    ],
)
def test_every_codec_gives_the_same_frames_and_times(encode, name, options, size):
    notices = []
    clip = play(encode(name, options), on_notice=notices.append)
    assert numbers(clip) == [frame.index for frame in clip] == list(range(COUNT))
    assert [frame.t for frame in clip] == pytest.approx(np.arange(COUNT) / 10, abs=0.002)
    assert clip[0].image.shape == (size[1], size[0], 3)
    assert not notices


def test_4k(encode):
    clip = play(encode("4k.avi", "-frames:v 2 -vf scale=3840:2160 -c:v mjpeg"))
    assert [frame.size for frame in clip] == [(3840, 2160)] * 2


def test_a_phone_clip_is_turned_upright(encode):
    sideways = encode("sideways.mp4", "-vf transpose=clock -c:v libx264 -pix_fmt yuv420p")
    data = bytearray(sideways.read_bytes())
    matrix = data.index(b"tkhd") + 44  # ffmpeg's own option for this differs between releases
    data[matrix : matrix + 20] = np.array([0, -65536, 0, 65536, 0], ">i4").tobytes()
    sideways.write_bytes(data)
    first = play(sideways)[0]
    assert first.size == (96, 64)
    assert first.image[:12, :12].min() > 200


@pytest.mark.parametrize("name", ["uneven.mp4", "uneven.mkv"])
def test_a_variable_frame_rate_keeps_each_frames_time(encode, name):
    notices = []
    path = encode(name, r"-vf select=lt(n\,5)+not(mod(n\,3))+eq(n\,19) -vsync vfr -c:v libx264")
    clip = play(path, on_notice=notices.append)
    assert numbers(clip) == [0, 1, 2, 3, 4, 6, 9, 12, 15, 18, 19]
    assert [frame.t for frame in clip] == pytest.approx(np.array(numbers(clip)) / 10, abs=0.002)
    assert not notices


@pytest.mark.parametrize(
    ("name", "options"), [("a.avi", ""), ("a.mkv", ""), ("a.mp4", "-movflags faststart")]
)
def test_a_truncated_file_gives_what_it_holds_and_a_warning(encode, name, options, capfd):
    path = encode(name, f"-vf noise=alls=9:allf=t -c:v mjpeg -q:v 2 {options}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 6 // 10])
    notices = []
    clip = play(path, on_notice=notices.append)
    assert numbers(clip)[:6] == list(range(6))
    assert len(clip) < COUNT
    assert len(notices) == 1 and "cut short" in notices[0]
    assert capfd.readouterr().err == ""


def test_a_folder_plays_in_counting_order_past_a_bad_file(folder):
    (folder / "frame7.png").write_text("damaged")
    (folder / "._frame1.png").write_text("left by macOS")
    (folder / "notes.txt").write_text("not a frame")
    (folder / "frame3.png").write_bytes(encode_image(picture(3, (192, 128)), ".png"))
    (folder / "frame12.png").rename(folder / "FRAME12.PNG")
    notices = []
    clip = play(folder, on_notice=notices.append)
    assert numbers(clip) == [round(frame.t * 30) for frame in clip] == [n for n in range(COUNT) if n != 7]
    assert {frame.size for frame in clip} == {(96, 64)}
    assert len(notices) == 1 and "frame7.png" in notices[0]


def test_a_sideways_camera_is_turned_clockwise(folder):
    (frame,) = play(folder / "frame0.png", turn_degrees=90)
    assert frame.size == (64, 96)
    assert frame.image[0, -1, 0] == 255
    with pytest.raises(VisionError, match="90, 180"):
        play(folder, turn_degrees=45)


def test_real_time_waits_for_the_clock_and_drops_only_for_a_slow_reader(folder):
    started = time.monotonic()
    assert numbers(play(folder, real_time=True))[-1] == COUNT - 1
    assert time.monotonic() - started >= (COUNT - 1) / 30
    with open_source(str(folder), real_time=True) as source:
        source.read()
        source.started_at -= 0.15
        assert source.read().index > 1


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gone.mp4", None, "no file, folder or camera"),
        ("empty.mp4", b"", "is empty"),
        ("junk.mp4", b"junk" * 999, "no video"),
        ("notes.txt", b"Some words that FFmpeg would film.\n" * 200, "no video"),
        ("junk.png", b"junk", "not a picture"),
        ("", None, "no pictures"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_source_gets_one_line(tmp_path, name, content, cause, capfd):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(VisionError, match=cause):
        open_source(str(tmp_path / name))
    assert capfd.readouterr().err == ""


AWKWARD_NAMES = ["영상 é 'x' %03d.mp4", "a b.avi", "a.MKV"]
if sys.platform == "linux":
    AWKWARD_NAMES += ["12:30.mov", os.fsdecode(b"caf\xe9.mp4")]
