import cv2
import numpy as np
import pytest

from vision.sources.jpeg import Decoder


def jpeg(width, height):
    """Stripes one pixel wide, which half the size cannot show."""
    image = np.zeros((height, width, 3), np.uint8)
    image[:, ::2] = 200
    return cv2.imencode(".jpg", image)[1].reshape(1, -1)


def second_frame(first, second):
    decoder = Decoder()
    decoder.frame(first, 0.0, 0, halved=True)
    return decoder.frame(second, 0.5, 1, halved=True)


def test_a_halved_frame_decodes_the_whole_picture_once_and_only_if_asked(monkeypatch):
    frame, decoded, decode = second_frame(jpeg(1280, 720), jpeg(1280, 720)), [], cv2.imdecode
    monkeypatch.setattr(cv2, "imdecode", lambda *given: decoded.append(1) or decode(*given))
    assert (frame.size, frame.box, frame.t, frame.index) == ((1280, 720), (0, 0, 1280, 720), 0.5, 1)
    assert frame.preview.shape == (360, 640, 3) and frame.preview.std() < 20 and not decoded
    assert frame.image.shape == (720, 1280, 3) and frame.image.std() > 90 and len(decoded) == 1


@pytest.mark.parametrize(
    ("before", "now"), [((640, 480), (640, 480)), ((1281, 721), (1281, 721)), ((1280, 720), (1920, 1080))]
)
def test_small_odd_and_newly_sized_pictures_are_decoded_whole(before, now):
    frame = second_frame(jpeg(*before), jpeg(*now))
    assert frame.size == now and frame.preview is frame.image


def test_a_damaged_picture_gives_no_frame():
    assert second_frame(jpeg(1280, 720), jpeg(1280, 720)[:, 30:]) is None
