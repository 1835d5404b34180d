from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from app import dialogue
from app.dialogue import Action, Stage
from speech.vocabulary import english_vocabulary

EVENTS = {"yes": dialogue.yes, "no": dialogue.no, "silence": dialogue.ended, "learnt": dialogue.learnt}


def talk(*events, maybe=None):
    """The turns that follow "remember this". A tuple is what dictation heard."""
    turns = [dialogue.begin(maybe)]
    for event in events:
        if (current := turns[-1].dialogue) is None:
            break
        if (event == "learnt") == (current.expects is None):
            dictation = isinstance(event, tuple)
            turns.append(dialogue.dictated(current, event) if dictation else EVENTS[event](current))
    return turns


def actions(turns):
    return [(turn.action, turn.name, turn.about) for turn in turns if turn.action]


def test_a_name_then_views_then_a_description():
    turns = talk(("blue mug",), "yes", "learnt", "yes", "learnt", "yes", ("It is mine",), "yes")
    assert actions(turns) == [
        (Action.LEARN, "blue mug", ""),
        (Action.GATHER, "blue mug", ""),
        (Action.DESCRIBE, "blue mug", "It is mine"),
    ]
    assert turns[-1].dialogue is None


def test_no_brings_the_next_hearing_then_another_try_and_never_one_that_was_refused():
    turns = talk(("mud", "bug", "rug"), "no", "no", ("Mud", "mug"), "yes")
    assert [turn.dialogue.heard for turn in turns[1:-1]] == ["mud", "bug", "", "mug"]
    assert actions(turns) == [(Action.LEARN, "mug", "")]


def test_it_gives_up_after_three_tries_and_says_so():
    turns = talk(("a",), "no", (), ("b",), "no")
    assert (turns[-1].dialogue, turns[-1].reply, actions(turns)) == (None, "name_not_caught", [])


def test_a_might_be_is_confirmed_or_corrected():
    assert actions(talk("yes", maybe="mug")) == [(Action.LEARN, "mug", "")]
    assert actions(talk("no", ("jug",), "yes", maybe="mug")) == [(Action.LEARN, "jug", "")]
    assert dialogue.ended(dialogue.check("mug").dialogue) == dialogue.Turn(None)


def test_silence_says_truly_whether_anything_was_stored():
    assert talk(("mug",), "silence")[-1].reply == "nothing_stored"
    assert talk(("mug",), "yes", "learnt", "silence")[-1].reply == "teaching_done"


def test_a_typed_name_needs_no_reading_back():
    turn = dialogue.typed(dialogue.begin(None).dialogue, " {stop}; Zoë ")
    assert (turn.action, turn.name) == (Action.LEARN, "{stop}; Zoë")


@given(st.lists(st.sampled_from([*EVENTS, "yes", (), ("mug",), ("jug", "mug", " ")]), max_size=14))
def test_only_what_was_read_back_is_stored_and_every_question_has_words(events):
    turns = talk(*events)
    for before, turn in pairwise(turns):
        if turn.action is Action.LEARN:
            assert (before.dialogue.stage, before.dialogue.heard) == (Stage.CONFIRM_NAME, turn.name)
        if turn.action is Action.DESCRIBE:
            assert (before.dialogue.stage, before.dialogue.heard) == (Stage.CONFIRM_ABOUT, turn.about)
        asked = turn.dialogue.stage if turn.dialogue and turn.dialogue.expects else None
        assert all(english_vocabulary().reply(key) for key in (asked, turn.reply) if key)


def test_a_name_that_is_misheard_can_be_spelt():
    asked = dialogue.answered(dialogue.begin(None).dialogue, "spell", "", ()).dialogue
    assert asked.expects == "spelling"
    assert dialogue.yes(dialogue.dictated(asked, ("heart pills",)).dialogue).name == "heart pills"
