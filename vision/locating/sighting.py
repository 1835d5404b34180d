"""What a look for a thing gives, and what every kind of look has in common."""

from dataclasses import dataclass
from typing import Protocol

from vision.frame import Box, Image


@dataclass(frozen=True)
class Sighting:
    box: Box
    sure: bool
    """False for a "might be"."""
    name: str = ""
    """The taught thing that was seen, if it was one."""


class Locator(Protocol):
    def locate(self, image: Image, thorough: bool) -> Sighting | None:
        """Look in a BGR picture. Unless `thorough`, it is the next frame of a film, and time is short."""
