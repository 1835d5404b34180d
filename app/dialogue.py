"""Teaching and correcting by voice, as a state machine. It knows nothing of pixels, sound or time."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

Expected = Literal["yes_no", "name", "spelling", "description"]
YES, NO, SPELL = "yes", "no", "spell"
_HEARINGS_OFFERED = 2  # of one utterance; saying it again is quicker than refusing a third
_MOST_TRIES = 3


class Stage(StrEnum):
    """Each value but the last three is the key of the question that is asked there."""

    CONFIRM_MAYBE = "ask_is_it"
    CONFIRM_ANSWER = "ask_was_right"
    NAME = "ask_name"
    NAME_AGAIN = "ask_name_again"
    SPELLING = "ask_spelling"
    CONFIRM_NAME = "ask_read_back"
    OFFER_VIEWS = "ask_more_views"
    OFFER_ABOUT = "ask_describe"
    ABOUT = "ask_description"
    CONFIRM_ABOUT = "ask_read_back_description"
    OFFER_OTHER_SIDE = "ask_other_side"
    OTHER_THING = "ask_other_thing"
    NEW_NAME = "ask_new_name"
    CONFIRM_FORGET = "ask_forget"
    TELLING_APART = "telling apart"
    LEARNING = "learning"
    GATHERING = "gathering"


class Action(StrEnum):
    """Each value is the key of what is said once it is stored."""

    LEARN = "taught"
    GATHER = "gathering"
    DESCRIBE = "described"
    TELL_APART = "told_apart"
    RENAME = "renamed"
    FORGET = "forgotten"


_DICTATED: dict[Stage, Expected] = {
    **dict.fromkeys((Stage.NAME, Stage.NAME_AGAIN, Stage.NEW_NAME), "name"),
    Stage.SPELLING: "spelling",
    Stage.ABOUT: "description",
}
_WORKING = (Stage.LEARNING, Stage.GATHERING, Stage.TELLING_APART)
_NAMING = (
    Stage.NAME,
    Stage.NAME_AGAIN,
    Stage.NEW_NAME,
    Stage.SPELLING,
    Stage.CONFIRM_NAME,
    Stage.CONFIRM_MAYBE,
    Stage.CONFIRM_ANSWER,
)


@dataclass(frozen=True)
class Dialogue:
    stage: Stage
    name: str = ""
    hearings: tuple[str, ...] = ()
    """The one being read back, and then those still to offer."""
    refused: frozenset[str] = frozenset()
    tries: int = 0
    renaming: bool = False
    """The name that is asked for is to replace `name`."""
    told_apart: bool = False
    """A correction is stored already."""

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
    """The description, or the new name."""


def begin(maybe: str | None, given: str = "") -> Turn:
    """After "remember this". A name that was `given` with it, or a "might be", needs only a yes."""
    if given:
        return dictated(Dialogue(Stage.NAME), (given,))
    return Turn(Dialogue(Stage.CONFIRM_MAYBE, maybe) if maybe else Dialogue(Stage.NAME))


def check(maybe: str) -> Turn:
    """Straight after a "might be"."""
    return Turn(Dialogue(Stage.CONFIRM_ANSWER, maybe))


def correct(name: str) -> Turn:
    """After "that's wrong" of an answer that gave this name."""
    return Turn(Dialogue(Stage.OTHER_THING, name))


def rename(name: str) -> Turn:
    return Turn(Dialogue(Stage.NEW_NAME, name, renaming=True))


def forget(name: str) -> Turn:
    return Turn(Dialogue(Stage.CONFIRM_FORGET, name))


def yes(dialogue: Dialogue) -> Turn:
    name = dialogue.name
    match dialogue.stage:
        case Stage.CONFIRM_MAYBE | Stage.CONFIRM_ANSWER:
            return Turn(None, action=Action.LEARN, name=name)
        case Stage.CONFIRM_NAME:
            return _named(dialogue, dialogue.heard)
        case Stage.OTHER_THING:
            return Turn(Dialogue(Stage.TELLING_APART, name), action=Action.TELL_APART, name=name)
        case Stage.CONFIRM_FORGET:
            return Turn(None, action=Action.FORGET, name=name)
        case Stage.OFFER_VIEWS | Stage.OFFER_OTHER_SIDE:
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
        case Stage.OTHER_THING:
            return rename(dialogue.name)
        case Stage.OFFER_VIEWS | Stage.OFFER_OTHER_SIDE:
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
        return _named(dialogue, text.strip())
    if text.strip() and dialogue.stage in (Stage.OFFER_ABOUT, Stage.ABOUT, Stage.CONFIRM_ABOUT):
        return Turn(None, action=Action.DESCRIBE, name=dialogue.name, about=text.strip())
    return Turn(dialogue)


def answered(dialogue: Dialogue, command: str, text: str, hearings: tuple[str, ...]) -> Turn:
    """Any answer: yes, no, the wish to spell, what was typed, or else what was heard."""
    if command == SPELL:
        return Turn(replace(dialogue, stage=Stage.SPELLING) if dialogue.stage in _NAMING else dialogue)
    if command in (YES, NO):
        return yes(dialogue) if command == YES else no(dialogue)
    return typed(dialogue, text) if text else dictated(dialogue, hearings)


def learnt(dialogue: Dialogue, resembled: str | None = None) -> Turn:
    """The action is stored. `resembled` is a taught thing that the view looked much like."""
    if dialogue.stage is Stage.TELLING_APART:
        return Turn(Dialogue(Stage.NAME, told_apart=True))
    if dialogue.stage is Stage.GATHERING:
        return Turn(Dialogue(Stage.OFFER_ABOUT, dialogue.name))
    if resembled and resembled.casefold() != dialogue.name.casefold():
        return Turn(Dialogue(Stage.OFFER_OTHER_SIDE, dialogue.name, (resembled,)))
    return Turn(Dialogue(Stage.OFFER_VIEWS, dialogue.name))


def ended(dialogue: Dialogue) -> Turn:
    """After "stop", or silence. A name that was confirmed stays."""
    if dialogue.stage is Stage.CONFIRM_ANSWER:  # nobody asked to teach
        return Turn(None)
    if dialogue.renaming or dialogue.stage in (Stage.OTHER_THING, Stage.CONFIRM_FORGET):
        return Turn(None, "nothing_changed")
    return Turn(
        None, "nothing_stored" if dialogue.stage in _NAMING and not dialogue.told_apart else "teaching_done"
    )


def _named(dialogue: Dialogue, name: str) -> Turn:
    if dialogue.renaming:
        return Turn(None, action=Action.RENAME, name=dialogue.name, about=name)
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
