import json

from speech import devices
from speech.errors import SpeechError


def test_each_text_gives_the_words_that_the_voice_gets(encircle):
    status, output, _ = encircle("say", "--json", "--mute", "--", "<5 mg", "-2°C", "")
    assert status == 0
    assert [json.loads(line) for line in output.splitlines()] == [
        {"text": "<5 mg", "words": "less than five milligrams"},
        {"text": "-2°C", "words": "minus two degrees Celsius"},
        {"text": "", "words": ""},
    ]


def test_with_no_speaker_it_fails_and_says_why(encircle, monkeypatch):
    def open_stream(*_, **__):
        raise SpeechError("No speaker was found.")

    monkeypatch.setattr(devices, "open_stream", open_stream)
    status, output, errors = encircle("say", "$5")
    assert (status, output) == (1, "five dollars\n") and "No speaker was found." in errors


def test_it_speaks_to_the_end_before_it_returns(encircle, audio):
    with audio.recording() as recording:
        assert encircle("say", "$5")[0] == 0
    assert recording.sounding_s > 0.3
