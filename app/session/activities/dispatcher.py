"""Gives each request to the activity in front, or begins the one that it calls for."""

from app.cues import TimedRequest
from app.session.activities.activity import Activity, Services
from app.session.activities.circling import Circling
from app.session.activities.table import ACTIVITIES
from app.session.outputs.voice_adjustment import VOICE_STEPS, adjust_voice
from speech.request import DICTATED, TYPED

_ANSWERS = ("yes", "no", DICTATED, TYPED)


class Dispatcher:
    def __init__(self, services: Services) -> None:
        self.circling = Circling(services)
        self._services = services

    @property
    def front(self) -> Activity:
        return self._services.foreground.activity or self.circling

    def give(self, request: TimedRequest) -> None:
        services, command = self._services, request.command
        if self._obey_at_any_time(command) or self.front.take(request) or command in _ANSWERS:
            return
        services.foreground.bring(None)
        if not self.circling.take(request):
            activity = ACTIVITIES[command](services, request)
            services.foreground.bring(activity)

    def _obey_at_any_time(self, command: str) -> bool:
        """These leave the activity as it is."""
        services, announcer = self._services, self._services.announcer
        if command == "help":
            announcer.interrupt()
            announcer.say(self.front.help())
        elif command in VOICE_STEPS:
            adjust_voice(command, services.context, services.speech, announcer)
        elif command == "repeat":
            announcer.repeat()
        else:
            return False
        return True
