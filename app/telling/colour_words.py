"""One short sentence on a thing's colour, with the main colour first."""

from app.telling.plain_text import finished
from speech.vocabulary import Vocabulary, english_vocabulary
from vision.colour.naming import Colouring

_TURQUOISE_KEYS = {("blue", "green"): "answer_greenish", ("green", "blue"): "answer_bluish"}


def _spoken(colour: str, vocabulary: Vocabulary) -> str:
    key = "colour_" + colour.replace(" ", "_")
    spoken = vocabulary.names.get(key, "").strip()
    if colour == "navy" and not vocabulary.english and spoken == english_vocabulary().names[key]:
        return _spoken("dark blue", vocabulary)  # not every translation has a word for it
    return spoken or colour


def _sentence(found: Colouring, first: str, vocabulary: Vocabulary) -> str:
    reply, colour = vocabulary.reply, _spoken(first, vocabulary)
    if found.poor_light:
        return reply("answer_colour_poor_light", colour=colour)
    if found.second:
        return reply("answer_two_colours", first=colour, second=_spoken(found.second, vocabulary))
    if found.near is None:
        return reply("answer_colour", colour=colour)
    hue = first.split()[-1]
    if key := _TURQUOISE_KEYS.get((hue, found.near)):
        return reply(key, colour=_spoken(hue, vocabulary))
    return reply("answer_either_colour", first=colour, second=_spoken(found.near, vocabulary))


def word_colouring(found: Colouring, vocabulary: Vocabulary) -> str:
    """The answer to "what colour is it"."""
    if found.first is None:
        return finished(vocabulary.reply("answer_dark" if found.too_dark else "answer_no_colour"))
    sentence = _sentence(found, found.first, vocabulary)
    if found.pattern and not found.poor_light:
        sentence = vocabulary.reply(f"answer_{found.pattern}", colours=sentence)
    return finished(sentence)
