"""What "help" says: the two or three requests that fit the moment, and a few more each time it is asked."""

from app.protocol import Command, State
from app.session.core.view_state import ViewState
from app.telling.plain_text import finished
from speech.commands import SPOKEN_COMMANDS
from speech.vocabulary import Vocabulary

_FIRST = {
    State.WAITING: ("ask", "read", "start"),
    State.TRACKING: ("stop", "clear"),
    State.REVIEW: ("tell", "snap", "clear"),
    State.SNAPPED: ("tell", "teach", "start"),
    State.TOLD: ("repeat", "read", "teach"),
}
_LINES_AT_A_TIME = 3  # more than a listener keeps in mind is wasted
_AFTER_AN_ANSWER = ("next", "back", "spell", "wrong")


def help_parts(view: ViewState, vocabulary: Vocabulary) -> list[str]:
    usable = [
        name
        for name in SPOKEN_COMMANDS
        if vocabulary.phrases[name]
        and name != "help"
        and (name in view.commands or name not in tuple(Command))
        and (name != "more" or view.more_parts)
        and (name not in _AFTER_AN_ANSWER or view.state is State.TOLD)
    ]
    first = [name for name in ("more", *_FIRST[view.state]) if name in usable][:_LINES_AT_A_TIME]
    rest = sorted((name for name in usable if name not in first), key=lambda name: name in view.commands)
    groups = [first, *(rest[at:][:_LINES_AT_A_TIME] for at in range(0, len(rest), _LINES_AT_A_TIME))]
    parts = [" ".join(finished(vocabulary.reply(f"help_{name}")) for name in group) for group in groups]
    return [f"{part} {vocabulary.reply('help_again')}" for part in parts[:-1]] + parts[-1:]
