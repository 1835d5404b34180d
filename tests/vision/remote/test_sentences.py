import pytest

from vision.remote.sentences import SentenceSplitter

REPLIES = {
    "A mug. Is it yours? Yes!": ["A mug.", "Is it yours?", "Yes!"],
    "<think>It may be 5. Or not.</think>\n\nIt is a mug": ["It is a mug."],
    "A mug. <think>Never closed. At all": ["A mug."],
    "[THINK]Hm. Hm.[/THINK]<answer>A mug.</answer>": ["A mug."],
    "Dr. Lee says approx. 2.5 mg, e.g. Monday. Ask J. Smith.": [
        "Dr. Lee says approx. 2.5 mg, e.g. Monday.",
        "Ask J. Smith.",
    ],
    "It expires Dec. 2027. It costs $3. See shop.example.": [
        "It expires Dec. 2027.",
        "It costs $3.",
        "See shop.example.",
    ],
    "## Label\n\n**Do not take with:**\n1. Milk\n2. _Wine_\n- [Tea](http://t.example) 🍵\n---\n": [
        "Label.",
        "Do not take with: Milk.",
        "Wine.",
        "Tea.",
    ],
    "Keep at\n-5 to <8 degrees": ["Keep at -5 to <8 degrees."],
    'It says "Stop." It has 2*3 of #5.': ['It says "Stop."', "It has 2*3 of #5."],
    "It is vitamin C. Take\x1b it.": ["It is vitamin C.", "Take it."],
    "これは茶です。熱い。": ["これは茶です。", "熱い。"],
}


@pytest.mark.parametrize("size", [1, 3, 1000])
@pytest.mark.parametrize("reply", REPLIES)
def test_the_sentences_are_the_same_however_the_reply_is_divided(reply, size):
    splitter = SentenceSplitter()
    given = [each for at in range(0, len(reply), size) for each in splitter.add(reply[at : at + size])]
    assert given + splitter.finish() == REPLIES[reply]


@pytest.mark.parametrize(
    "start", ["It is safe", "Take 1.", "Take max.", "Ask Dr.", "Not with:\n", "It is..."]
)
def test_what_may_be_half_a_sentence_is_kept_back(start):
    splitter = SentenceSplitter()
    assert splitter.add(start) + splitter.pause() == []
