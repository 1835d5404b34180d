import cv2
import numpy as np
import pytest

from speech.vocabulary import english_vocabulary
from vision.errors import VisionError
from vision.networks.perceptron import Perceptron
from vision.quality.faults import Fault, assess


def label(paper=(190, 200, 205)):
    image = np.full((480, 640, 3), (70, 100, 130), np.uint8)
    image[50:430, 80:560] = paper
    for row, words in enumerate(["Tomato soup", "Serves 2, 400 g", "Keep cool and dry", "Best by 12 May"]):
        cv2.putText(image, words, (110, 130 + 80 * row), 0, 1.3, (30, 30, 40), 3, cv2.LINE_AA)
    return image


def blurred(image, sigma_px):
    return cv2.GaussianBlur(image, (0, 0), sigma_px)


def noisy(image, sigma=2):
    return (
        (image + np.random.default_rng(0).normal(0, sigma, (*image.shape[:2], 1)))
        .clip(0, 255)
        .astype(np.uint8)
    )


def over_the_lens():
    """A fingertip glows red where the light comes through it."""
    down, across = np.indices((480, 640))
    glow = 0.3 + 0.7 * np.exp(-((np.hypot(down - 100, across - 500) / 330) ** 2))
    return noisy(np.array([45, 55, 200]) * glow[..., None])


def in_glare():
    down, across = np.indices((480, 640))
    return noisy(label() * 0.6 + 420 / (1 + (np.hypot(down - 230, across - 330) / 130) ** 2)[..., None])


GOOD = {
    "a label": noisy(label()),
    "a soft webcam": noisy(blurred(label(), 1.3)),
    "an enlarged picture": cv2.resize(
        cv2.resize(label(), (240, 180), interpolation=cv2.INTER_AREA), (1280, 960)
    ),
    "a dim room": noisy(label() * 0.4),
    "a scan": np.pad(label((255, 255, 255))[50:430, 80:560], ((150,), (60,), (0,)), constant_values=255),
    "red cloth": noisy(np.full((480, 640, 3), (40, 40, 190)), 8),
    "a ball on a plain ground": cv2.circle(
        np.full((480, 640, 3), 170, np.uint8), (320, 240), 70, (30, 40, 200), -1
    ),
}
FAULTY = {
    "out of focus": (noisy(blurred(label(), 5)), Fault.BLURRED),
    "shaken": (noisy(cv2.blur(label(), (41, 3))), Fault.BLURRED),
    "too close": (noisy(blurred(cv2.resize(label()[150:310, 200:420], (640, 480)), 16)), Fault.TOO_CLOSE),
    "glare": (in_glare(), Fault.DAZZLED),
    "all white": (np.full((480, 640, 3), 255, np.uint8), Fault.DAZZLED),
    "unlit": (noisy(label() * 0.1), Fault.DARK),
    "a finger": (over_the_lens(), Fault.COVERED),
    "all black": (np.zeros((480, 640, 3), np.uint8), Fault.DARK),
}


@pytest.mark.parametrize("name", GOOD)
def test_a_good_picture_has_no_fault(name):
    quality = assess(GOOD[name])
    assert quality.fault is None and not quality.sure


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_is_named(name):
    image, fault = FAULTY[name]
    assert assess(image).fault is fault


def test_the_sharper_frame_scores_higher_and_the_worse_is_surer():
    found = [assess(noisy(blurred(label(), sigma_px))) for sigma_px in (0.3, 1, 2, 4, 8)]
    scores = [quality.score for quality in found]
    assert scores == sorted(scores, reverse=True)
    assert found[0].confidence < 0.2 and found[-1].sure


@pytest.mark.parametrize("shape", [(1, 1, 3), (2, 900, 3), (900, 3), (50, 60, 4), (2160, 3840, 3)])
def test_any_shape_is_judged(shape):
    assert 0 <= assess(np.full(shape, 128, np.uint8)).confidence <= 1


def test_each_fault_has_advice():
    assert {fault.reply for fault in Fault} <= set(english_vocabulary().replies)


def test_a_damaged_rule_is_reported(tmp_path):
    (tmp_path / "rule.npz").write_text("cut short")
    with pytest.raises(VisionError, match="Install Encircle again"):
        Perceptron.load(tmp_path / "rule.npz")
