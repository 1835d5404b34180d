"""Sentences by ear: who they are said to, and what they are about."""

import json
import math

import numpy as np
import pytest
import soundfile

from app.cli import main
from speech.listening.interpreter import Interpreter, Question
from speech.listening.naming import Favoured
from speech.listening.sound_files import FileListener, primed
from speech.listening.switch import ListeningSwitch
from speech.samples import RATE_HZ
from speech.vocabulary import english_vocabulary


@pytest.fixture
def recording(spoken):
    return lambda *texts: np.concatenate([np.pad(spoken(text), RATE_HZ // 2) for text in texts])


def heard(sound, engine, kind=None, needs_name=False):
    listener = FileListener(sound, engine, needs_name)
    listener.expect(kind)
    return list(listener.until(math.inf))


def test_listen_gives_what_a_request_is_about_and_answers_only_when_asked(
    tmp_path, capsys, moonshine, recording
):
    soundfile.write(tmp_path / "a.wav", recording("where did I leave my glasses", "yes"), RATE_HZ)
    for options, wanted in (([], []), (["--question"], [("yes", None)])):
        assert main(["listen", str(tmp_path / "a.wav"), *options]) == 0
        rows = map(json.loads, capsys.readouterr().out.splitlines())
        assert [(row["command"], row.get("about")) for row in rows] == [("find", "glasses"), *wanted]


def test_a_listed_word_wins_over_one_that_sounds_like_it(moonshine, recording):
    (event,) = heard(recording("does it contain peanuts"), moonshine)
    assert (event.command, event.about, event.whether, event.addressed) == ("lookup", "peanuts", True, False)


def test_a_question_counts_only_with_the_name(moonshine, recording):
    door = "is the door open"
    said = (door, f"Encircle, {door}", f"{door}, Encircle", "Encircle", door, door)
    events = heard(recording(*said), moonshine)
    assert [(each.command, each.about.lower().strip("?"), each.addressed) for each in events] == [
        ("question", door, True)
    ] * 3


def test_what_is_addressed_and_not_understood_still_gives_an_event(moonshine, recording):
    events = heard(recording("the weather was fine", "Encircle, the weather was fine"), moonshine)
    assert [(each.command, each.addressed) for each in events] == [(None, True)]


def test_when_the_name_is_needed_only_stop_and_answers_count_without_it(moonshine, recording):
    sound = recording("start", "what is this", "stop", "yes", "Encircle, what is this")
    assert [each.command for each in heard(sound, moonshine, "yes_no", needs_name=True)] == [
        "stop",
        "yes",
        "ask",
    ]


def test_the_talk_key_addresses_only_what_began_while_it_was_held(moonshine, recording):
    first = recording("is the door open")
    switch = ListeningSwitch(on=False, by_voice=False)
    switch.turn(True, 0.4)
    switch.turn(False, len(first) / RATE_HZ)
    endpointer, (sound,) = primed(iter([np.tile(first, 2)]))
    interpreter = Interpreter(moonshine, switch)
    utterances = endpointer.feed(sound) + endpointer.finish()
    events = [event for each in utterances for event in interpreter.events(each, Question())]
    assert [(each.command, each.addressed) for each in events] == [("question", True)]


@pytest.mark.parametrize("kind", ["name", "description"])
def test_cancel_and_its_kin_end_dictation(moonshine, recording, kind):
    events = heard(
        np.concatenate([np.pad(recording(text), RATE_HZ) for text in ("cancel", "never mind")]),
        moonshine,
        kind,
    )
    assert [each.command for each in events] == ["stop", "stop"]


def test_a_name_can_be_spelt_in_a_spelling_alphabet(moonshine, recording):
    (event,) = heard(recording("hotel echo alpha romeo tango"), moonshine, "spelling")
    assert event.hearings[0] == "heart"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("H-E-A-R-T.", "heart"),
        ("H. E. A. R. T. pills", "heart pills"),
        ("P I double L space bravo Oscar X-ray", "pill box"),
        ("tea", "tea"),
        ("vitamin B", "vitamin b"),
    ],
)
def test_letters_are_joined_and_words_are_not(text, name):
    assert Favoured([], english_vocabulary()).ranked({text: 1.0}) == (name,)


def test_a_sound_that_is_no_speech_reaches_no_engine():
    t = np.arange(RATE_HZ // 3) / RATE_HZ
    random = np.random.default_rng(0)
    beep, clatter = np.sin(2 * np.pi * 1500 * t), random.standard_normal(len(t)) * np.exp(-8 * t)
    sound = np.concatenate([np.pad(each, RATE_HZ) for each in (beep, clatter)]) / 5
    endpointer, (samples,) = primed(iter([(sound + random.normal(0, 0.002, len(sound))).astype(np.float32)]))
    assert endpointer.feed(samples) + endpointer.finish() == []


def test_a_places_noise_answers_no_question_and_deafens_nothing(shared_data, moonshine, spoken):
    noise, _ = soundfile.read(shared_data / "speech" / "places" / "restaurant.flac", dtype="float32")
    word = spoken("what is this", "rms")
    noise[-2 * RATE_HZ :][: len(word)] += word * (3 * noise.std() / word.std())
    assert [each.command for each in heard(noise, moonshine, "yes_no")] == ["ask"]
