"""Random commands and observations, through the protocol, the selector, the workers and the library."""

import math

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from app.protocol import Command, State, transition
from app.telling.answer import Answer
from vision.fingertip import Fingertip
from vision.following.observation import Observation

SIZE = (160, 120)
PICTURE = np.random.default_rng(0).integers(0, 255, (*SIZE[::-1], 3), np.uint8)

points = st.tuples(st.floats(0, SIZE[0]), st.floats(0, SIZE[1]))
circles = st.builds(
    lambda centre, radius, turns: [
        (centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle))
        for angle in np.linspace(0, turns * math.tau, 20)
    ],
    st.tuples(st.floats(50, 110), st.floats(45, 75)),
    st.floats(20, 40),
    st.floats(0.9, 1.3),
)
commands = st.sampled_from(Command)
actions = st.lists(
    commands.map(lambda command: [command])
    | st.tuples(st.just(Command.START), circles, commands).map(list)
    | st.lists(st.none() | points, min_size=1, max_size=8).map(lambda tips: [tips]),
    max_size=8,
).map(lambda groups: [action for group in groups for action in group])


def test_no_sequence_breaks_the_protocol(start_rig, monkeypatch):
    tips = []

    def observe(_follower, frame):
        tip = tips.pop(0) if tips else None
        return Observation(frame.index, frame.t, frame.box, tip and Fingertip(tip), following=bool(tip))

    monkeypatch.setattr("vision.following.follower.FingerFollower.update", observe)
    monkeypatch.setattr("app.telling.teller.Teller.tell_offline", lambda *_, **__: Answer(say="A thing."))
    monkeypatch.setattr("app.session.outputs.answering.tightened", lambda _snap: None)
    rig = start_rig()
    reached = set()

    @given(actions)
    @settings(suppress_health_check=[HealthCheck.too_slow])
    def use(actions):
        rig.command("reset")
        for action in actions:
            before, said = rig.view.state, len(rig.rows("say", "text"))
            if isinstance(action, Command):
                rig.command(action)
                steps = transition(before, action, has_loop=rig.view.state is not State.TRACKING).steps
                assert rig.view.state is (steps[-1].state if steps else before)
                assert len(rig.rows("say", "text")) == said + 1
            else:
                tips.extend(action)
                rig.show(*[PICTURE] * len(action))
                assert rig.view.state is before
            view = rig.view
            reached.add(view.state)
            assert (view.loop is None) == (view.state in (State.WAITING, State.TRACKING))
            assert (view.result is not None) == (view.state in (State.SNAPPED, State.TOLD))
            assert bool(view.result and view.result.answer) == (view.state is State.TOLD)
            assert not (view.path and view.state is State.WAITING)
            assert not rig.session.failed
        assert len(rig.session.library.snaps()) == rig.rows("state", "state").count("snapped")

    use()
    assert reached == set(State)
