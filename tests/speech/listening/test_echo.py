"""Our own voice through a simulated loudspeaker and room."""

import numpy as np
import pytest

from speech.listening.echo_delay import EchoDelay, interpolated
from speech.listening.interpreter import Question
from speech.own_voice import OwnVoice
from speech.samples import RATE_HZ
from tests.support.simulated_room import Reply, hear_in_room

ANSWER = "Take two tablets with water every morning, and keep them away from small children."


@pytest.fixture
def replies(spoken):
    def one_after_another(*texts):
        made = []
        for text in texts:
            made.append(Reply(made[-1].end_s + 0.7 if made else 1.0, text, spoken(text, "rms")))
        return made

    return one_after_another


@pytest.mark.parametrize("delay_s", [0.05, 0.3])
def test_stop_is_heard_over_an_answer(moonshine, spoken, replies, delay_s):
    heard = hear_in_room(moonshine, replies(ANSWER), [(3.5, spoken("stop"))], delay_s=delay_s)
    assert [each.command for each in heard] == ["stop"]


def test_stop_is_heard_over_a_late_loudspeaker_whose_clock_drifts(moonshine, spoken, replies):
    heard = hear_in_room(moonshine, replies(ANSWER), [(4.6, spoken("stop"))], delay_s=0.65, drift=200e-6)
    assert [each.command for each in heard] == ["stop"]


def test_the_delay_and_the_drift_are_measured():
    played, delay = np.random.default_rng(0).standard_normal(6 * RATE_HZ).astype(np.float32), EchoDelay()
    heard = interpolated(played, np.arange(len(played)) * (1 - 200e-6) - 0.65 * RATE_HZ)
    for at in range(RATE_HZ, 5 * RATE_HZ, RATE_HZ // 2):
        delay.measure(heard[at:][:4000], played[at - RATE_HZ : at + 4000], RATE_HZ, at)
    assert (delay.delay_s, delay.drift) == (pytest.approx(0.65, abs=0.002), pytest.approx(200e-6, rel=0.15))


@pytest.mark.parametrize(
    ("echo_db", "delay_s", "cancel"),
    [(-10, 0.1, True), (15, 0.45, True), (0, 0.8, True), (0, -0.06, True), (0, 0.1, False)],
)
def test_it_never_obeys_itself(moonshine, replies, echo_db, delay_s, cancel):
    own = replies("Stop.", "It says, reset.", "Shop.", "Go to sleep.", "Start, clear, snap.")
    assert hear_in_room(moonshine, own, (), echo_db, delay_s, cancel=cancel) == []


@pytest.mark.parametrize("cancel", [True, False])
def test_the_answer_to_a_question_is_heard_and_the_question_is_not(moonshine, spoken, replies, cancel):
    (asking,) = replies("What shall I call it?")
    name = [(asking.end_s + 0.5, spoken("coffee cup"))]
    (heard,) = hear_in_room(moonshine, [asking], name, question=Question("name"), cancel=cancel)
    assert heard.hearings[0] == "coffee cup"
    (asking,) = replies("Is that right? Say yes or no.")
    answer = [(asking.end_s + 0.3, spoken("yes"))]
    heard = hear_in_room(moonshine, [asking], answer, question=Question("yes_no"), cancel=cancel)
    assert [each.command for each in heard] == ["yes"]


@pytest.mark.parametrize("rate_hz", [16_000, 44_100, 48_000])
def test_what_is_played_is_on_record_at_once_and_without_seams(rate_hz):
    def tone(rate):
        return np.sin(2 * np.pi * 440 * np.arange(rate // 5) / rate).astype(np.float32)

    own_voice = OwnVoice()
    for block in np.split(tone(rate_hz), 10):
        own_voice.played(block, rate_hz, at=7.0)
    assert own_voice.sound(7 * RATE_HZ + 100, 3000) == pytest.approx(tone(RATE_HZ)[100:3100], abs=0.02)
