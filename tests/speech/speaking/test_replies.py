import numpy as np

from speech.speaking.replies import Piece, Replies, Sounding
from speech.speaking.speech import Speech

SOUND = Speech(np.ones(10, np.float32), 16_000, 175)


def make_all(replies):
    made = []
    while piece := replies.unmade():
        made.append(piece.text)
        replies.made(piece, SOUND)
    return made


def test_a_reply_is_made_before_those_to_keep_ready_and_they_need_no_making():
    replies = Replies()
    replies.prepare(["Go.", "Saved."])
    replies.add([Piece("A mug.")])
    assert make_all(replies) == ["A mug.", "Go.", "Saved."]
    replies.clear()
    replies.add([Piece("Saved.")])
    assert (replies.ready().text, replies.unmade()) == ("Saved.", None)


def test_a_long_reply_is_made_a_little_ahead_and_loses_nothing():
    replies, texts, sounded = Replies(), [f"Line {number}." for number in range(500)], []
    replies.add([Piece(text) for text in texts])
    while replies:
        assert len(make_all(replies)) <= 3
        sounded.append(replies.ready().text)
        replies.sounded(replies.ready())
    assert sounded == texts


def test_what_is_unfinished_starts_with_the_sentence_that_sounds():
    replies = Replies()
    first, second, third = (Sounding("1. 2, 3. 4.", *span) for span in ((0, 2), (3, 8), (9, 11)))
    replies.add(
        [Piece("one", first), Piece("two,", second, False), Piece("three", second), Piece("four", third)]
    )
    seen = []
    while replies:
        make_all(replies)
        seen.append(replies.unfinished)
        replies.sounded(replies.ready())
    assert [*seen, replies.unfinished] == ["1. 2, 3. 4.", "2, 3. 4.", "2, 3. 4.", "4.", ""]


def test_a_reply_is_never_spoken_with_a_part_missing():
    replies, failed = Replies(), Piece("Do not")
    replies.add([failed, Piece("take two.")])
    replies.add([Piece("Ready.")])
    replies.give_up(failed)
    assert make_all(replies) == ["Ready."]
