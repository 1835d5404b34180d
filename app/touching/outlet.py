"""What exploring and finding need of whoever runs them."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from vision.reading.picture.networks import TextNetworks

Result = TypeVar("Result")


class Outlet(Protocol):
    @property
    def chime(self) -> Callable[[str], None]: ...

    @property
    def emit(self) -> Callable[..., None]:
        """Takes an event's name, and its fields."""

    @property
    def speaking(self) -> bool: ...

    def read_out(self, text: str) -> None:
        """Say print, and cut short what was being said."""

    def tell(self, key: str, **fields: object) -> None:
        """Say one of the vocabulary's replies, likewise."""

    def phrase(self, key: str) -> str:
        """A reply that is to be part of another."""

    def work(self, job: Callable[[], Result], take: Callable[[Result], object]) -> None:
        """Run a slow job elsewhere, and give its result to `take` between two frames."""

    def networks(self) -> TextNetworks:
        """To be called within such a job."""
