"""Teaching by voice, as a state machine beside the protocol. It knows nothing of pixels, sound or time."""

from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from typing import Literal

Expected = Literal["yes_no", "name", "description"]
YES, NO = "yes", "no"
_HEARINGS_OFFERED = 2  # of one utterance; saying it again is quicker than refusing a third
_MOST_TRIES = 3


class Stage(StrEnum):
    """Each value but the last two is the key of the question that is asked there."""

    CONFIRM_MAYBE = "ask_is_it"
    CONFIRM_ANSWER = "ask_was_right"
    NAME = "ask_name"
    NAME_AGAIN = "ask_name_again"
    CONFIRM_NAME = "ask_read_back"
    OFFER_VIEWS = "ask_more_views"
    OFFER_ABOUT = "ask_describe"
    ABOUT = "ask_description"
    CONFIRM_ABOUT = "ask_read_back_description"
    LEARNING = "learning"
    GATHERING = "gathering"


class Action(Enum):
    LEARN = auto()
    GATHER = auto()
    DESCRIBE = auto()


_DICTATED: dict[Stage, Expected] = {Stage.NAME: "name", Stage.NAME_AGAIN: "name", Stage.ABOUT: "description"}
_WORKING = (Stage.LEARNING, Stage.GATHERING)
_NAMING = (Stage.NAME, Stage.NAME_AGAIN, Stage.CONFIRM_NAME, Stage.CONFIRM_MAYBE, Stage.CONFIRM_ANSWER)


@dataclass(frozen=True)
class Dialogue:
    stage: Stage
    name: str = ""
    hearings: tuple[str, ...] = ()
    """The one being read back, and then those still to offer."""
    refused: frozenset[str] = frozenset()
    tries: int = 0

    @property
    def expects(self) -> Expected | None:
        """None while no question is open."""
        return None if self.stage in _WORKING else _DICTATED.get(self.stage, "yes_no")

    @property
    def heard(self) -> str:
        return self.hearings[0] if self.hearings else ""


@dataclass(frozen=True)
class Turn:
    """What follows an answer. With no `dialogue` it is over, and otherwise its question is asked."""

    dialogue: Dialogue | None
    reply: str | None = None
    action: Action | None = None
    name: str = ""
    about: str = ""


def begin(maybe: str | None) -> Turn:
    """After "remember this". A thing that might be known needs only a yes."""
    return Turn(Dialogue(Stage.CONFIRM_MAYBE, maybe) if maybe else Dialogue(Stage.NAME))


def check(maybe: str) -> Turn:
    """Straight after a "might be"."""
    return Turn(Dialogue(Stage.CONFIRM_ANSWER, maybe))


def yes(dialogue: Dialogue) -> Turn:
    name = dialogue.name
    match dialogue.stage:
        case Stage.CONFIRM_MAYBE | Stage.CONFIRM_ANSWER:
            return Turn(None, action=Action.LEARN, name=name)
        case Stage.CONFIRM_NAME:
            return _learn(dialogue.heard)
        case Stage.OFFER_VIEWS:
            return Turn(Dialogue(Stage.GATHERING, name), action=Action.GATHER, name=name)
        case Stage.OFFER_ABOUT:
            return Turn(Dialogue(Stage.ABOUT, name))
        case Stage.CONFIRM_ABOUT:
            return Turn(None, action=Action.DESCRIBE, name=name, about=dialogue.heard)
    return Turn(dialogue)


def no(dialogue: Dialogue) -> Turn:
    match dialogue.stage:
        case Stage.CONFIRM_MAYBE | Stage.CONFIRM_ANSWER:
            return Turn(Dialogue(Stage.NAME))
        case Stage.CONFIRM_NAME | Stage.CONFIRM_ABOUT:
            refused = dialogue.refused | {dialogue.heard.casefold()}
            return _offer(replace(dialogue, refused=refused), dialogue.hearings[1:])
        case Stage.OFFER_VIEWS:
            return Turn(Dialogue(Stage.OFFER_ABOUT, dialogue.name))
    return ended(dialogue)


def dictated(dialogue: Dialogue, hearings: tuple[str, ...]) -> Turn:
    """Words were heard, the likeliest first. Nothing that was heard is stored before it is read back."""
    if dialogue.stage not in _DICTATED:
        return Turn(dialogue)
    fresh = [each for each in hearings if each.strip() and each.casefold() not in dialogue.refused]
    return _offer(replace(dialogue, tries=dialogue.tries + 1), tuple(fresh[:_HEARINGS_OFFERED]))


def typed(dialogue: Dialogue, text: str) -> Turn:
    """What is typed cannot be misheard."""
    if text.strip() and dialogue.stage in _NAMING:
        return _learn(text.strip())
    if text.strip() and dialogue.stage in (Stage.OFFER_ABOUT, Stage.ABOUT, Stage.CONFIRM_ABOUT):
        return Turn(None, action=Action.DESCRIBE, name=dialogue.name, about=text.strip())
    return Turn(dialogue)


def answered(dialogue: Dialogue, command: str, text: str, hearings: tuple[str, ...]) -> Turn:
    """Any answer: yes, no, what was typed, or else what was heard."""
    if command in (YES, NO):
        return yes(dialogue) if command == YES else no(dialogue)
    return typed(dialogue, text) if text else dictated(dialogue, hearings)


def learnt(dialogue: Dialogue) -> Turn:
    """The views are in the library."""
    following = Stage.OFFER_VIEWS if dialogue.stage is Stage.LEARNING else Stage.OFFER_ABOUT
    return Turn(Dialogue(following, dialogue.name))


def ended(dialogue: Dialogue) -> Turn:
    """After "stop", or silence. A name that was confirmed stays."""
    if dialogue.stage is Stage.CONFIRM_ANSWER:  # nobody asked to teach
        return Turn(None)
    return Turn(None, "nothing_stored" if dialogue.stage in _NAMING else "teaching_done")


def _learn(name: str) -> Turn:
    return Turn(Dialogue(Stage.LEARNING, name), action=Action.LEARN, name=name)


def _offer(dialogue: Dialogue, hearings: tuple[str, ...]) -> Turn:
    naming = dialogue.stage in _NAMING
    if hearings:
        stage = Stage.CONFIRM_NAME if naming else Stage.CONFIRM_ABOUT
    elif dialogue.tries >= _MOST_TRIES:
        return Turn(None, "name_not_caught" if naming else "description_not_caught")
    else:
        stage = Stage.NAME_AGAIN if naming else Stage.ABOUT
    return Turn(replace(dialogue, stage=stage, hearings=hearings))
