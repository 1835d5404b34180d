"""Hands the finger's pointer to its users: the window, the system, the stream, and press-circle-release."""

from app.pointing.pointer import Pointer, PointerSettings, PointerState
from app.pointing.stream import pointer_rows
from app.pointing.system_pointer import SystemPointer
from app.session.core.context import Context
from app.session.inputs.hands_free import HandsFree
from vision.following.observation import Observation
from vision.frame import Size


class FingerPointer:
    def __init__(self, context: Context, hands_free: HandsFree) -> None:
        self.captured = False
        self._context = context
        self._practising = False
        self._hands_free = hands_free
        self._pointer = self._new_pointer()
        self._system: SystemPointer | None = None
        self._size: Size = (1, 1)

    def update(self, observation: Observation, size: Size) -> PointerState:
        self._size = size
        state = self._pointer.update(observation, size)
        self._hand_out(state, observation.t)
        if self._context.options.stream:
            for row in pointer_rows(observation, state):
                self._context.publish_row(row)
        return state

    def let_go(self) -> None:
        """Forget the finger, and release its button."""
        self._hand_out(self._pointer.reset(), self._context.clock.now())

    def practise(self, on: bool) -> None:
        self._practising = on
        self.follow_settings()

    def follow_settings(self) -> None:
        self.let_go()
        self._pointer = self._new_pointer()
        if self._system:
            self.drive_system(True)

    def drive_system(self, on: bool) -> None:
        if self._system:
            self._system.close()
        self._system = None
        try:
            if on:
                self._system = self._new_system_pointer()
        finally:
            self._context.store.update(drives_system_pointer=self._system is not None)

    def _hand_out(self, state: PointerState, t: float) -> None:
        if self._system:  # the window gets the system's clicks then, and must not get each twice
            self._system.update(state, self._size)
        else:
            self._context.publish_pointer(state)
        self._hands_free.point(state, t, self.captured or self._system is not None)

    def _new_pointer(self) -> Pointer:
        settings = self._context.settings
        click = "dwell" if self._practising and not settings.finger_can_click else settings.pointing.click
        return Pointer(PointerSettings(click, settings.pointing.dwell_s))

    def _new_system_pointer(self) -> SystemPointer:
        area = self._context.settings.pointing
        left, top = area.area_left, area.area_top
        return SystemPointer(
            (left, top, area.area_right - left, area.area_bottom - top),
            self._context.view.mirrored,
            on_stopped=lambda: self._context.workers.post(lambda: self.drive_system(False)),
        )
