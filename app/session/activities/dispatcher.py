"""Gives each request to the activity in front, or begins the one that it calls for."""

from app.cues import NOT_UNDERSTOOD, TimedRequest
from app.session.activities.activity import Activity, Services
from app.session.activities.circling import Circling
from app.session.activities.completing import Completing
from app.session.activities.table import ACTIVITIES
from app.session.outputs.voice_adjustment import VOICE_STEPS, adjust_voice
from speech.commands import SPOKEN_COMMANDS
from speech.request import DICTATED, TYPED

_ANSWERS = ("yes", "no", DICTATED, TYPED)


class Dispatcher:
    def __init__(self, services: Services) -> None:
        self.circling = Circling(services)
        self._services = services
        self._helped = 0

    @property
    def front(self) -> Activity:
        return self._services.foreground.activity or self.circling

    def give(self, request: TimedRequest) -> None:
        services, command = self._services, request.command
        self._helped = self._helped + 1 if command == "help" else 0
        if self._obey_at_any_time(command) or self.front.take(request) or command in _ANSWERS:
            return
        services.foreground.bring(None)
        if not self.circling.take(request):
            incomplete = (
                command in SPOKEN_COMMANDS and SPOKEN_COMMANDS[command].needs_about and not request.about
            )
            services.foreground.bring((Completing if incomplete else ACTIVITIES[command])(services, request))

    def _obey_at_any_time(self, command: str) -> bool:
        """These leave the activity as it is."""
        services, announcer = self._services, self._services.announcer
        if command == "help":
            announcer.interrupt()
            parts = self.front.help()
            announcer.say(parts[(self._helped - 1) % len(parts)])
        elif command == NOT_UNDERSTOOD:
            announcer.interrupt()
            question = services.context.view.question
            announcer.aside(f"help_question_{question.kind}" if question else "not_understood")
        elif command in VOICE_STEPS:
            adjust_voice(command, services.context, services.speech, announcer)
        elif command == "repeat":
            announcer.repeat()
        else:
            return False
        return True
