import cv2
import pytest

from tests.support.rig import FPS, scene
from vision.sources.jpeg import Decoder


def circle(rig, zoom, until_s):
    """Frames come as an MJPG camera's do. Returns those that were decoded at half size."""
    decoder, halved = Decoder(), []
    rig.command("start")
    for index in range(round((until_s - 1) * FPS)):
        image = cv2.resize(scene().picture(1 + index / FPS), None, fx=zoom, fy=zoom)
        packet = cv2.imencode(".jpg", image)[1].reshape(1, -1)
        rig.source.items.put(frame := decoder.frame(packet, index / FPS, index, rig.source.half_size))
        rig.settle()
        halved += [frame] * (frame.preview.shape[1] < frame.size[0])
    return halved


def test_circling_takes_half_size_frames_and_the_loop_is_in_the_source_s_pixels(rig):
    assert len(circle(rig, 2, 4.2)) > 2 * FPS
    rig.session.command("stop")
    rig.wait_until(lambda: rig.view.loop)
    rig.settle()
    xs, ys = zip(*rig.view.loop, strict=True)
    assert min(xs) < 2 * 110 and max(xs) > 2 * 180 and min(ys) < 2 * 180 and max(ys) > 2 * 270
    assert not rig.source.half_size


@pytest.mark.parametrize("changes", [{"display.save_power": False}, {"tracking.fingers": 2}])
def test_some_settings_keep_the_whole_picture(start_rig, changes):
    assert not circle(start_rig(changes), 2, 1.6)
