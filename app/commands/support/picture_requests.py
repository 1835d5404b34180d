"""`tell --ask`: takes a file as the application takes a camera's frame."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

import cv2
import numpy as np

from app.commands.support.printing import print_message
from app.telling.answer import Answer
from app.telling.inquiry import INQUIRIES, Inquiry
from app.telling.questions import ask_about_picture
from app.telling.sight import Marked, Sight
from app.telling.teller import LARGEST_SIDE_PX, Teller
from speech.request import Request
from vision.frame import Image
from vision.images import shrunk_to
from vision.selection.snap import cut_snap

if TYPE_CHECKING:
    from vision.following.follower import FingerFollower


def examples(teller: Teller) -> list[str]:
    return [teller.vocabulary.word(name) for name in (*INQUIRIES, "colour", "question")]


def answerer(teller: Teller, phrase: str) -> Callable[[Image], Answer] | None:
    """What answers the phrase for a picture, or None if it is no request about one."""
    request = teller.vocabulary.understand(phrase, addressed=True)
    if request is None or (request.command == "lookup" and not request.about):
        return None
    if request.command == "tell":
        return teller.tell
    if request.command == "question":
        return lambda image: ask_about_picture(teller, image, request.about, print_message)
    if request.command in (*INQUIRIES, "colour"):
        return lambda image: _answer(teller, request, shrunk_to(image, LARGEST_SIDE_PX))
    return None


def _answer(teller: Teller, request: Request, image: Image) -> Answer:
    sight = _sight(teller, image)
    reply = Inquiry(teller, sight).reply(request)
    return reply.answer if reply.settled else teller.ask_remote(sight.snap.cutout, reply.answer)


def _sight(teller: Teller, image: Image) -> Sight:
    """A cut-out is its own loop. In a photo, the thing is beyond a finger or in the middle."""
    frame = (
        cv2.cvtColor(image, cv2.COLOR_GRAY2BGR) if image.ndim == 2 else np.ascontiguousarray(image[..., :3])
    )
    if image.ndim == 3 and image.shape[2] == 4 and 0 < np.count_nonzero(image[..., 3]) < image[..., 3].size:
        frame[image[..., 3] == 0] = 255
        hull = cv2.convexHull(cv2.findNonZero(image[..., 3])).reshape(-1, 2)
        return Sight(cut_snap(frame, tuple((float(x), float(y)) for x, y in hull)))
    finger = _follower().find_finger(frame)
    snap = cut_snap(frame, teller.region_pointed_at(frame, finger))
    return Sight(snap, marked=Marked.POINTED if finger else Marked.MIDDLE)


@cache
def _follower() -> "FingerFollower":
    from vision.following.follower import FingerFollower  # numba, which a cut-out does not need

    return FingerFollower()
