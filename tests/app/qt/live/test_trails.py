from app.qt.live.trails import Trails
from vision.following.observation import NumberedTip, Observation
from vision.frame import Box


def test_each_finger_has_its_own_trail_until_it_has_gone():
    trails = Trails()
    for step in range(90):
        tips = [NumberedTip(1, (step, 0))] + ([NumberedTip(2, (0, step))] if step < 20 else [])
        trails.update(Observation(step, step / 30, Box(0, 0, 1, 1), tips=tuple(tips)))
        if step == 10:
            assert {number: points[-1] for number, points in trails.by_id().items()} == {
                1: (10, 0),
                2: (0, 10),
            }
    assert list(trails.by_id()) == [1]
    assert len(trails.by_id()[1]) < 30
