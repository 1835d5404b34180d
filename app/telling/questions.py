"""Puts the user's own question to the vision model, and words its reply sentence by sentence."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from app.telling.answer import Answer
from app.telling.confirming import ReplyCheck
from speech.vocabulary import Vocabulary
from vision.frame import Image
from vision.reading.page import Page
from vision.remote.connection import Delay
from vision.remote.errors import ModelError
from vision.remote.prompt import messages_for

if TYPE_CHECKING:
    from app.telling.teller import Teller


def worded_reply(
    sentences: Iterable[str],
    question: str,
    offline: Callable[[], Answer],
    vocabulary: Vocabulary,
    speak: Callable[[str], None] = lambda _: None,
) -> Answer:
    """The offline answer with the model's reply in place of its words. `speak` gets `say` piece by piece.

    `offline` is first called when a sentence has come, so that the model and our reading can work at once.
    """
    check: ReplyCheck | None = None
    failure: ModelError | None = None
    replied: list[str] = []
    said: list[str] = []
    held: list[str] = []

    def say(text: str) -> None:
        said.append(text)
        speak(text)

    try:
        for sentence in sentences:
            if check is None:
                findings = offline().parts
                check = ReplyCheck(findings.page if findings else Page(), vocabulary, question)
            replied.append(sentence)
            (held.append if check.holds_back(sentence) else say)(check.worded(sentence))
    except ModelError as error:
        failure = error
        (held.append if held else say)(vocabulary.reply(f"model_{error.fault}"))
    if held:
        say(vocabulary.reply("model_secret_rest" if said else "model_secret"))
    return replace(
        offline(),
        say=" ".join(said),
        more=(" ".join(held),) if held else (),
        description=" ".join(replied) or None,
        notice=str(failure) if failure else None,
    )


def ask_about_picture(
    teller: "Teller", image: Image, question: str, on_delay: Callable[[str], None] = lambda _: None
) -> Answer:
    """Answer a question about a whole picture. An empty one asks for a description.

    If the model fails or there is none, `say` says so. `on_delay` gets a message if the model is slow.
    """
    offline, vocabulary = teller.tell_offline(image), teller.vocabulary
    if teller.remote is None:
        notice = "No vision model is in use. Set one up with `encircle models vision`."
        return replace(offline, say=vocabulary.reply("model_none"), more=(), notice=notice)

    def report(delay: Delay) -> None:
        on_delay(f"The vision model is {'loading' if delay is Delay.LOADING else 'slow'}. Waiting for it.")

    sentences = teller.remote.stream(messages_for(question, image, (), vocabulary.language), on_delay=report)
    return worded_reply(sentences, question, lambda: offline, vocabulary)
