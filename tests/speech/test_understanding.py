import pytest

from speech.commands import SPOKEN_COMMANDS
from speech.errors import SpeechError
from speech.request import Request
from speech.vocabulary import english_vocabulary, parse_vocabulary

understand = english_vocabulary().understand


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("What am I holding?", Request("ask")),
        ("Could you read the label for me, please?", Request("read")),
        ("What color is this shirt?", Request("colour")),
        ("What's the use-by date?", Request("expiry")),
        ("find the expiry date", Request("expiry")),
        ("How much do I owe?", Request("price")),
        ("How much sugar is in it?", Request("lookup", "sugar")),
        ("what's the phone number", Request("lookup", "phone number")),
        ("Does it contain peanuts?", Request("lookup", "peanuts", whether=True)),
        ("is there any milk in it", Request("lookup", "milk", whether=True)),
        ("Where are my keys?", Request("find", "keys")),
        ("Find the Start button, please.", Request("find", "Start button")),
        ("find 5", Request("find", "5")),
        ("forget the blue mug", Request("forget", "blue mug")),
        ("forget this", Request("forget")),
        ("forget it", Request("stop")),
        ("that's wrong", Request("wrong")),
        ("that's not my mug", Request("wrong")),
        ("remember this as my heart pills", Request("teach", "heart pills")),
        ("what number is on the screen", Request("read")),
        ("describe this", Request("question", "describe this")),
    ],
)
def test_a_plain_request_needs_no_name(text, wanted):
    assert understand(text, addressed=False) == understand(text, addressed=True) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("find Stop Clear", Request("find", "Stop Clear")),
        ("find 1.5", Request("find", "1.5")),
        ("find +30 Sec", Request("find", "+30 Sec")),
        ("find #", Request("find", "#")),
        ("find A", Request("find", "A")),
        ("find", Request("find")),
        ("lookup sugar", Request("lookup", "sugar")),
        ("rename heart pills", Request("rename", "heart pills")),
        ("back", Request("back")),
        ("help me", Request("help")),
        ("can you stop", Request("stop")),
        ("Is the oven on?", Request("question", "Is the oven on?")),
        ("how many people are here", Request("question", "how many people are here")),
    ],
)
def test_more_counts_when_it_is_addressed(text, wanted):
    assert understand(text, addressed=False) is None
    assert understand(text, addressed=True) == understand(f"Hey Encircle, {text}", addressed=False) == wanted


@pytest.mark.parametrize("text", ["", " ?", "coffee cup", "strat", "I read it in the paper", "Encircle"])
def test_what_is_neither_request_nor_question_is_nothing(text):
    assert understand(text, addressed=True) is None


def test_each_shown_phrase_is_understood_and_names_what_it_must():
    for name, row in SPOKEN_COMMANDS.items():
        request = understand(row.phrases[0], addressed=False)
        assert request.command == name and (request.about or not row.needs_about)


def test_wrong_is_no_while_a_question_is_open():
    said = ("that's wrong", "that is not right")
    assert {understand(text, addressed=False, asked=True).command for text in said} == {"no"}


def test_a_users_phrase_outranks_a_template_and_one_taken_out_stays_out():
    mine = parse_vocabulary('[commands]\ntell = "what is it"\nask = "look"\nno = "that\'s wrong"', "mine")
    assert mine.understand("what is it", addressed=False) == Request("tell")
    assert mine.understand("what is this", addressed=False) is None
    assert mine.understand("that's wrong", addressed=False) == Request("wrong")


def test_a_translation_has_its_own_templates_and_no_english_ones():
    text = """language = "de"
    commands.lookup = "suche"
    requests.find = "wo (ist|sind) <mein> {*}"
    rules.mein = "mein | meine"
    """
    german = parse_vocabulary(text, "de")
    assert german.understand("Wo sind meine Schlüssel?", addressed=False) == Request("find", "Schlüssel")
    assert german.understand("Encircle, suche Zucker", addressed=False) == Request("lookup", "Zucker")
    assert german.understand("what am I holding", addressed=True) is None


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('requests.ask = "(what"', r"lacks a \)"),
        ('requests.ask = "what]"', "no partner"),
        ('requests.ask = "<thing>"', "<thing>"),
        ('rules.this = "a <this>"', "part of itself"),
        ('requests.aks = "what"', "aks"),
        ("requests.ask = 3", "requests.ask"),
    ],
)
def test_a_mistake_in_a_template_is_named(text, named):
    with pytest.raises(SpeechError, match=f"^mine.*{named}"):
        parse_vocabulary(text, "mine")


@pytest.mark.parametrize(
    "text",
    [
        "did you read this book",
        "what colour did they paint it",
        "when does your passport expire",
        "what's the price of petrol these days",
        "where is the station",
        "how many people are coming",
        "let's go back to the hotel",
        "is there sugar in your tea",
        "forget the whole thing",
        "okay, um, the price",
    ],
)
def test_talk_with_a_requests_words_in_it_is_none(text):
    assert understand(text, addressed=False) is None


@pytest.mark.parametrize(
    "text", ["what's the use by date on this one", "find my blue mug", "what color is it"]
)
def test_an_engine_may_follow_every_beginning_of_a_request(text):
    beginnings = english_vocabulary().understanding.requests
    assert all(beginnings.allow(text[:length].strip()) for length in range(len(text) + 1))
    assert beginnings.are_whole(text) and not beginnings.allow(f"we {text}")
