import numpy as np

from vision.recognition.cues import shortlist


def test_the_shortlist_is_bounded_and_leads_with_the_nearest():
    names = [f"object {view // 30}" for view in range(3000)]
    chosen = shortlist(names, np.arange(3000.0))
    assert next(iter(chosen.items())) == ("object 99", list(range(2999, 2993, -1)))
    assert len(chosen) == 14
