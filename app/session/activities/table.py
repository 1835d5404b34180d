"""What each command does when the activity in front leaves it. A new activity needs only a row here."""

from collections.abc import Callable, Mapping

from app.cues import TimedRequest
from app.session.activities.activity import Activity, Services
from app.session.activities.amending import Correcting, amending, listing
from app.session.activities.asking import Asking
from app.session.activities.calibrating import Calibrating
from app.session.activities.exploring import Exploring
from app.session.activities.finding import Finding
from app.session.activities.locating import on_subject
from app.session.activities.questioning import questioning
from app.session.activities.teaching import Confirming, Teaching
from app.session.outputs.answering import CONFIRM

ACTIVITIES: Mapping[str, Callable[[Services, TimedRequest], Activity | None]] = {
    **dict.fromkeys(("ask", "read", "expiry", "price", "lookup", "colour"), on_subject(Asking)),
    "explore": Exploring,
    "find": Finding,
    "question": questioning,
    "teach": on_subject(Teaching),
    CONFIRM: Confirming,
    "wrong": Correcting,
    "rename": amending,
    "forget": amending,
    "list": listing,
    "undo": lambda services, request: services.learning.undo(),
    "calibrate": Calibrating,
}
