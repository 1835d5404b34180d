import threading

from app.library.store import Library
from app.session.outputs import active_library
from tests.support.rig import wait_for


def test_the_demos_lessons_never_reach_the_users_library(start_rig, monkeypatch):
    asked, left, lessons = threading.Event(), threading.Event(), active_library.demo_lessons
    monkeypatch.setattr(active_library, "demo_lessons", lambda: asked.set() or (left.wait(120) and lessons()))
    rig = start_rig(demo=True)
    asked.wait(120)
    rig.session._services.active_library.leave_demo()
    left.set()
    wait_for(lambda: rig.session._context.workers.telling.idle)
    assert Library().object_names() == []
