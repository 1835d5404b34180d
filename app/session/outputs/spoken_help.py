"""What "help" says: the few commands that matter now, and then the names of the rest."""

from app.protocol import Command, State
from app.session.core.view_state import ViewState
from app.telling.plain_text import finished
from speech.commands import SPOKEN_COMMANDS
from speech.vocabulary import Vocabulary

_EXPLAINED = {
    State.WAITING: ("start", "ask", "teach"),
    State.TRACKING: ("stop", "clear", "ask"),
    State.REVIEW: ("snap", "tell", "clear"),
    State.SNAPPED: ("tell", "teach", "start"),
    State.TOLD: ("repeat", "teach", "start"),
}


def help_text(view: ViewState, vocabulary: Vocabulary) -> str:
    usable = [
        name
        for name in SPOKEN_COMMANDS
        if vocabulary.phrases[name]
        and name != "help"
        and (name in view.commands or name not in tuple(Command))
        and (name != "more" or view.more_parts)
    ]
    explained = [name for name in ("more", *_EXPLAINED[view.state]) if name in usable]
    lines = [vocabulary.reply(f"help_{name}") for name in explained]
    others = ", ".join(vocabulary.word(name) for name in usable if name not in explained)
    lines += [vocabulary.reply("help_others", phrases=others)] if others else []
    return " ".join(map(finished, lines))
