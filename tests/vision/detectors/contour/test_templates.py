import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from vision.detectors.contour.hand_model import HandShape
from vision.detectors.contour.model_format import check_shape, shipped_model
from vision.detectors.contour.templates import Templates
from vision.errors import VisionError

BACK = shipped_model("back")


def test_place_size_turn_and_direction_of_drawing_do_not_matter():
    shape = BACK.shapes[0]
    point, click = (np.array(pose)[::-1] @ [[20, 9], [-9, 20]] + 300 for pose in (shape.point, shape.click))
    redrawn = Templates([HandShape("", point, click, len(point) - 1 - shape.tip)])
    original = Templates([shape])
    assert np.abs(redrawn.normals - original.normals)[..., :2].mean() < 0.05
    assert np.abs(redrawn.normals - original.normals)[..., 2:4].mean() < 0.05


POSES = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=8, max_size=8).map(tuple)


@given(POSES, POSES)
def test_any_scribble_is_refused_or_can_be_tracked(point, click):
    shape = HandShape("", point, click, 4)
    try:
        check_shape(shape)
    except VisionError:
        return
    templates = Templates([shape])
    assert np.isfinite(templates.normals).all() and np.isfinite(templates.fingers).all()
