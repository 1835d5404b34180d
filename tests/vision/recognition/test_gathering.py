import cv2

from tests.support.drawn_things import thing
from vision.frame import Box, Frame
from vision.recognition.gathering import MAX_VIEWS, ViewGatherer


def gather(picture_at, corner_px=0):
    gatherer = ViewGatherer(Box(corner_px, corner_px, 200, 200))
    progress = [gatherer.update(Frame(picture_at(index), 50 + index / 10, index)) for index in range(62)]
    assert progress == sorted(progress) and (progress[0], progress[-1]) == (0, 1)
    return gatherer.views


def test_gathering_keeps_varied_sharp_views():
    def sharpness(image):
        return cv2.Laplacian(image, cv2.CV_32F).var()

    views = gather(lambda index: cv2.blur(thing(2, 5 * index), (1, 1) if index % 3 == 0 else (9, 9)))
    assert 5 <= len(views) <= MAX_VIEWS
    assert min(map(sharpness, views)) > 5 * sharpness(cv2.blur(thing(2), (9, 9)))


def test_gathering_drops_repeats_and_blanks():
    assert len(gather(lambda index: thing(2))) == 1
    assert gather(lambda index: thing(2, gain=0)) == []
    assert gather(lambda index: thing(2), corner_px=300) == []
