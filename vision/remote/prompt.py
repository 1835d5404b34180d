"""What a vision model is told when the user asks it a question."""

from collections.abc import Sequence
from dataclasses import dataclass

from vision.frame import Image, Point
from vision.remote.model import Message, with_picture
from vision.remote.pictures import marked_scene

MAX_EARLIER_TURNS = 4  # with the picture, they fit the 4,096 tokens that servers allow by default
_DESCRIBE = "Describe this."
_INSTRUCTIONS = (
    "Your reply is spoken to someone who may not see the picture. Give the answer first, in at most three "
    "short sentences of plain text, in the language with the code {language}. Say only what the picture "
    "shows, and say so if it does not show the answer. Write numbers in digits, as they are printed."
)
_MARKED = (
    ' "This" and "it" mean the thing inside the red outline. The outline was drawn on the picture: '
    "do not mention it."
)


@dataclass(frozen=True)
class Turn:
    question: str
    reply: str


def messages_for(
    question: str, scene: Image, outline: Sequence[Point], language: str, earlier: Sequence[Turn] = ()
) -> list[Message]:
    """An empty question asks for a description. There is one picture, as some models take no more.

    The instructions go with it and not in a system message, which some models' templates refuse.
    """
    messages: list[Message] = []
    for turn in earlier[-MAX_EARLIER_TURNS:]:
        messages.append({"role": "user", "content": turn.question or _DESCRIBE})
        messages.append({"role": "assistant", "content": turn.reply})
    messages.append({"role": "user", "content": question or _DESCRIBE})
    instructions = _INSTRUCTIONS.format(language=language) + (_MARKED if len(outline) else "")
    messages[0] = with_picture(f"{instructions}\n\n{messages[0]['content']}", marked_scene(scene, outline))
    return messages
