"""What an utterance asks for, judged from all the texts that it may be, for any engine."""

from collections import defaultdict
from collections.abc import Mapping

from speech.listening.engine import Recognition
from speech.vocabulary import Vocabulary, plain_words

# Whoever speaks to Encircle most likely makes a request that it knows, which no engine's model expects.
_REQUEST_ODDS = 30.0
_QUESTION_ODDS = 3.0
_LISTED_ODDS = 60.0  # "peanuts" over a word that only sounds like it


def command_chances(
    texts: Mapping[str, float], vocabulary: Vocabulary, asked: bool, addressed: bool = False
) -> dict[str, float]:
    """The sum of the chances of each command's texts. Those that are none are left out."""
    chances: dict[str, float] = defaultdict(float)
    for text, chance in texts.items():
        if request := vocabulary.understand(text, addressed=addressed, asked=asked):
            chances[request.command] += chance
    return dict(chances)


def recognition_of(
    command: str, texts: Mapping[str, float], vocabulary: Vocabulary, asked: bool, addressed: bool = False
) -> Recognition:
    """The likeliest of the texts that are this command, with all that they may be about."""
    own = [
        (text, request)
        for text in sorted(texts, key=texts.__getitem__, reverse=True)
        if (request := vocabulary.understand(text, addressed=addressed, asked=asked))
        and request.command == command
    ]
    understanding = vocabulary.understanding
    abouts: dict[str, float] = defaultdict(float)
    for text, request in own:
        abouts[request.about] += texts[text] * (_LISTED_ODDS if understanding.lists(request.about) else 1)
    named = sum(texts[text] for text, _ in own if understanding.after_name(text) is not None)
    addressed = addressed or named > sum(texts[text] for text, _ in own) / 2
    text, request = own[0]
    text = plain_words(text) if vocabulary.command_for(text, asked) else text.strip()
    return Recognition(text, command, dict(abouts), request.whether, addressed)


def addressed_recognition(texts: Mapping[str, float], vocabulary: Vocabulary, asked: bool) -> Recognition:
    """What was said to Encircle: a request, a question, or words that are neither."""
    chances = command_chances(texts, vocabulary, asked, addressed=True)
    weights = {
        command: chance * (_QUESTION_ODDS if command == "question" else _REQUEST_ODDS)
        for command, chance in chances.items()
    }
    if max(weights.values(), default=0.0) > max(0.0, sum(texts.values()) - sum(chances.values())):
        return recognition_of(max(weights, key=weights.__getitem__), texts, vocabulary, asked, addressed=True)
    return Recognition(max(texts, key=texts.__getitem__, default="").strip(), addressed=True)
