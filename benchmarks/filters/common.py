"""What the parts of this benchmark share."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from app.commands.support.printing import print_message
from app.trajectories.hints import TableHints
from app.trajectories.reading import read_trajectories
from trackers.trajectory import Trajectory
from vision.frame import Frame
from vision.sources.opening import open_source
from vision.sources.source import frames

VGA = 640, 480


def sensor_paths(data: Path, name: str) -> list[Trajectory]:
    return read_trajectories([data / "trajectories" / name], TableHints(), print_message)


def clip_frames(clip: Path) -> Iterator[Frame]:
    with open_source(str(clip)) as source:
        yield from frames(source)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(row), "|", flush=True)
