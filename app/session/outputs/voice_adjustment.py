"""Louder, quieter, faster and slower: each is a step of a setting, and is saved."""

from app.session.core.context import Context
from app.session.core.speech_link import SpeechLink
from app.session.outputs.announcer import Announcer
from app.settings.tables import RULES

_VOLUME, _RATE = "speaking.volume", "speaking.rate_wpm"
# Steps that anyone notices: 3 dB, and a fifth.
VOICE_STEPS = {
    "louder": (_VOLUME, 1.41),
    "quieter": (_VOLUME, 1 / 1.41),
    "faster": (_RATE, 1.2),
    "slower": (_RATE, 1 / 1.2),
}
_QUIETEST = 0.1  # someone who cannot see the settings must still hear the way back


def adjust_voice(command: str, context: Context, speech: SpeechLink, announcer: Announcer) -> None:
    announcer.interrupt()
    key, factor = VOICE_STEPS[command]
    rule, now = RULES[key], context.settings.value(key)
    assert rule.limits
    stepped = min(max(now * factor, rule.limits[0], _QUIETEST), rule.limits[1])
    stepped = round(stepped) if key == _RATE else round(stepped, 2)
    if (stepped - now) * (factor - 1) <= 0:
        announcer.aside(f"no_{command}")
        return
    context.apply(context.settings.changed({key: stepped}))
    speech.adjust()  # now, so that the reply already sounds as asked
    announcer.aside(f"now_{command}")
