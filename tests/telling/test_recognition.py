import os
import pickle
import subprocess
import sys

import cv2
import numpy as np
import pytest

from app.library import feature_cache
from app.library.store import Library
from app.telling import Teller
from tests.telling.things import snap_of, thing
from vision.errors import VisionError
from vision.frame import Box, Frame
from vision.images import read_image
from vision.recognition.checkpoint import read_checkpoint
from vision.recognition.colour import colour_histogram
from vision.recognition.gathering import MAX_VIEWS, ViewGatherer
from vision.recognition.keypoints import find_keypoints, shared_keypoints
from vision.recognition.matching import shortlist

OPAQUE = np.full((200, 200), 255, np.uint8)
# Every 125th logit that efficientnet_lite_pytorch 0.1.0 gives for the input below, under PyTorch 2.13.
REFERENCE_LOGITS = [-1.4372, 1.1012, -0.4548, -0.8688, -1.3742, -0.362, 1.5963, -0.4595]


def test_the_converted_network_agrees_with_pytorch(embedder):
    pixels = (np.arange(224 * 224 * 3).reshape(224, 224, 3) * 7 % 251).astype(np.uint8)
    logits = embedder.logits(embedder.activations(pixels).mean(axis=(1, 2)))
    assert logits[::125] == pytest.approx(REFERENCE_LOGITS, abs=2e-3)


def test_a_checkpoint_that_holds_more_than_tensors_is_refused(tmp_path):
    (tmp_path / "weights.pth").write_bytes(pickle.dumps(range(3)))
    with pytest.raises(VisionError, match=r"asks for builtins\.range"):
        read_checkpoint(tmp_path / "weights.pth")


def test_telemetry_is_switched_off_before_onnx_runtime_loads():
    script = """
import os, sys
class Watcher:
    def find_spec(self, name, *rest):
        if name == "onnxruntime":
            print(os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
            os._exit(0)
sys.meta_path.insert(0, Watcher())
import app.telling
from vision.recognition.runtime import private_onnxruntime
private_onnxruntime()
"""
    environment = {key: value for key, value in os.environ.items() if key != "ORT_DISABLE_TELEMETRY"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == "1"


def test_colour_ignores_brightness_but_not_hue():
    plain, dim, other = (colour_histogram(i, OPAQUE) for i in (thing(0), thing(0, gain=0.7), thing(1)))
    assert plain @ dim > 0.9 > 0.6 > plain @ other


def test_keypoints_match_through_a_turn_and_not_across_things():
    plain, turned, other = (find_keypoints(i, OPAQUE) for i in (thing(1), thing(1, 70), thing(3)))
    assert shared_keypoints(turned, plain) > 10 > 4 > shared_keypoints(other, plain)


def test_the_shortlist_is_bounded_and_leads_with_the_nearest():
    names = [f"object {view // 30}" for view in range(3000)]
    chosen = shortlist(names, np.arange(3000.0))
    assert next(iter(chosen.items())) == ("object 99", list(range(2999, 2987, -1)))
    assert len(chosen) == 10


def test_taught_things_are_named_and_others_refused(teller):
    assert teller.tell(thing(0)).say == "I don't know this."
    teller.teach("red tile", [thing(0), thing(0, 30)], "It is from the kitchen")
    teller.teach("Blue", [thing(1), thing(1, 30)])
    answer = teller.tell(snap_of(thing(0, 12, gain=0.8)).cutout)
    assert (answer.object, answer.say) == ("red tile", "This is the red tile. It is from the kitchen.")
    assert teller.tell(cv2.resize(thing(1, 20), None, fx=1.5, fy=1.5)).object == "Blue"
    assert teller.tell(thing(2)).object is None


def test_a_thing_taught_in_colour_is_named_from_a_grey_picture(teller):
    teller.teach("red tile", [thing(0), thing(0, 30)])
    teller.teach("Blue", [thing(1), thing(1, 30)])
    assert teller.tell(cv2.cvtColor(thing(1, 5), cv2.COLOR_BGR2GRAY)).object == "Blue"
    assert teller.tell(cv2.cvtColor(thing(2), cv2.COLOR_BGR2GRAY)).object is None


def test_two_names_for_one_look_give_might_be(teller):
    teller.teach("mine", [thing(0)])
    teller.teach("yours", [thing(0)])
    answer = teller.tell(thing(0, 5))
    assert answer.object is None and answer.say.startswith(f"This might be the {answer.maybe}")


def test_a_correction_counts_at_once(teller):
    recoloured = thing(1)[..., [1, 0, 2]].copy()
    teller.teach("disc", [thing(1), thing(1, 60), thing(1, 120)])
    teller.teach("tile", [thing(0), thing(0, 30), thing(0, 60)])
    assert teller.tell(recoloured).object != "tile"
    teller.teach("tile", [recoloured])
    assert teller.tell(recoloured).object == "tile"


def test_what_lies_outside_the_loop_is_ignored(teller):
    teller.teach("red", [thing(0)])
    teller.teach("blue", [thing(1)])
    pair = cv2.cvtColor(np.hstack([thing(0), thing(1)]), cv2.COLOR_BGR2BGRA)
    pair[:, :200, 3] = 0
    assert teller.tell(pair).object == "blue"


def test_changes_made_elsewhere_count_at_once(teller):
    teller.warm_up()
    other = Library()
    other.add_views("tile", [thing(0)])
    assert teller.tell(thing(0)).object == "tile"
    other.rename("tile", "slab")
    assert teller.tell(thing(0)).object == "slab"
    other.trash.delete_objects(["slab"])
    assert teller.tell(thing(0)).object is None


@pytest.mark.parametrize("fault", ["missing", "damaged", "stale", "unwritable"])
def test_features_are_rebuilt_from_the_views(teller, library, monkeypatch, fault):
    teller.teach("tile", [thing(0)])
    cache = library.folder / feature_cache.FILE_NAME
    before = cache.read_bytes()
    if fault == "stale":
        monkeypatch.setattr(feature_cache, "RECIPE", feature_cache.RECIPE + 1)
    elif fault == "damaged":
        cache.write_bytes(b"rubbish" * 999)
    else:
        cache.unlink()
        if fault == "unwritable":
            cache.mkdir()
    assert Teller(library).tell(thing(0, 5)).object == "tile"
    assert fault != "stale" or cache.read_bytes() != before


def test_a_lost_view_costs_only_that_view(teller, library):
    library.add_views("tile", [thing(0, 40), thing(0)])
    (library.folder / library.views()[0].file).unlink()
    assert teller.tell(thing(0)).object == "tile"


@pytest.mark.parametrize("shape", [(1, 1, 3), (2, 3000, 3), (900, 3), (40, 40, 4)])
def test_degenerate_pictures_get_an_answer(teller, shape):
    teller.teach("tile", [thing(0)])
    assert teller.tell(np.zeros(shape, np.uint8)).say == "I don't know this."


def test_real_objects_in_other_places(teller, shared_data):
    def photos(name):
        return [read_image(path) for path in sorted((shared_data / "objects/dreambooth" / name).iterdir())]

    taught = {name: photos(name) for name in ("duck_toy", "grey_sloth_plushie", "rc_car")}
    for name, images in taught.items():
        teller.teach(name, images[::2])
    told = [(name, teller.tell(image).object) for name, images in taught.items() for image in images[1::2]]
    assert all(answer in (name, None) for name, answer in told)
    assert np.mean([answer == name for name, answer in told]) >= 0.75
    untaught = teller.tell(photos("bear_plushie")[1])
    assert (untaught.object, untaught.guess) == (None, "teddy bear")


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
