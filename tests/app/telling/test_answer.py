import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.telling.answer import Answer, sentence
from speech.vocabulary import english_vocabulary, parse_vocabulary

CASES = [
    (Answer(), "I don't know this."),
    (Answer(object="my keys"), "This is my keys."),
    (Answer(object="mug", text="MUG"), "This is the mug."),
    (Answer(object="Rex", about="he bites!", text="Dog"), "This is Rex. He bites! It says: Dog."),
    (Answer(maybe="mug", guess="cup"), "This might be the mug."),
    (Answer(guess="orange"), "This looks like an orange."),
    (Answer(guess="sunglasses"), "This looks like sunglasses."),
    (Answer(guess="pill bottle", text="Aspirin"), "This looks like a pill bottle, and it says: Aspirin."),
    (Answer(codes=("12345670",), text="1234 5670"), "It has the barcode 1 2 3 4 5 6 7 0."),
    (Answer(codes=("https://bank.example@evil.example/",)), "It has a link to evil.example."),
    (Answer(codes=("https://evil.example\\@bank.example/",)), "It has a link to evil.example."),
    (Answer(codes=("MEBKM:URL:http\\://example.org/x;;",)), "It has a link to example.org."),
    (Answer(codes=("WIFI:T:WPA;P:secret;S:Caf\\;e;;",)), "It has a code for the Wi-Fi network Caf;e."),
    (Answer(codes=("x" * 99,)), "It has a code that is too long to read out."),
    (Answer(codes=("{stop}\x1b[2J",)), "It has a code that says: {stop} [2J."),
    (Answer(guess="cup", description="A green mug"), "A green mug."),
]


@pytest.mark.parametrize(("answer", "expected"), CASES)
def test_sentences(answer, expected):
    assert sentence(answer, english_vocabulary()) == expected


def test_long_text_is_cut_at_a_word():
    said = sentence(Answer(text="many words " * 200), english_vocabulary())
    assert len(said) < 430 and said.endswith(("many, and more.", "words, and more."))


def test_answers_follow_the_vocabulary():
    german = parse_vocabulary('language = "de"\n[replies]\nanswer_object = "Das ist: {name}"', "de.toml")
    assert sentence(Answer(object="tasse"), german) == "Das ist: tasse."


@given(st.builds(Answer, object=st.none() | st.text(), text=st.text(), codes=st.tuples(st.text())))
def test_any_answer_is_one_printable_line(answer):
    said = sentence(answer, english_vocabulary())
    assert len(said.splitlines()) == 1 and "\x1b" not in said
