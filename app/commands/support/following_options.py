"""The options that `run`, `track` and `detect` share."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from vision.following.choices import DETECTORS, MAX_FINGERS, TRACKERS, WINDOWS

if TYPE_CHECKING:
    from vision.following.options import FollowerOptions

FOLLOWING_OPTIONS = ("detector", "tracker", "window", "fingers", "profile", "motion", "hand")
"""Each has the name of its tracking setting."""


def add_following_arguments(parser: argparse.ArgumentParser) -> None:
    """Every default is None, so that `run` can tell a choice from a setting."""
    group = parser.add_argument_group("following the finger")
    group.add_argument("--detector", choices=DETECTORS, help=f"how tips are found (default: {DETECTORS[0]})")
    group.add_argument("--tracker", choices=TRACKERS, help="the filter (default: the detector's own)")
    group.add_argument("--window", choices=WINDOWS, help=f"where to look (default: {WINDOWS[0]})")
    group.add_argument("--anchor", choices=("on", "off"), help="keep the path on the scene (default: on)")
    group.add_argument(
        "--fingers", type=int, choices=range(1, MAX_FINGERS + 1), help="how many tips to follow (default: 1)"
    )
    group.add_argument("--profile", metavar="NAME", help="a skin profile from `encircle calibrate`")
    group.add_argument("--motion", metavar="NAME", help="standing, walking, or a model from `encircle tune`")
    group.add_argument("--hand", metavar="NAME", help="a hand model from `encircle hand`, for contour")


def follower_options(args: argparse.Namespace) -> FollowerOptions:
    """Load what the options name, or else what the user has saved as the default."""
    from app.settings.following import options_for
    from app.settings.tables import TrackingTable

    given = {name: getattr(args, name) for name in FOLLOWING_OPTIONS}
    return options_for(TrackingTable(**{name: value for name, value in given.items() if value}))
