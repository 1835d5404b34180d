"""The options that `run`, `track` and `detect` share."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from vision.following.choices import DETECTORS, MAX_FINGERS, TRACKERS, WINDOWS

if TYPE_CHECKING:
    from vision.following.options import FollowerOptions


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
    from app.motion_models import default_motion_model, load_motion_model
    from app.profiles import DEFAULT_PROFILE, load_profile, profile_names
    from vision.following.options import FollowerOptions

    profile_name = args.profile or (DEFAULT_PROFILE if DEFAULT_PROFILE in profile_names() else None)
    hand_model = None
    if args.detector == "contour":
        from app.hand_models import default_hand_model, load_hand_model

        hand_model = load_hand_model(args.hand) if args.hand else default_hand_model()
    return FollowerOptions(
        detector=args.detector or DETECTORS[0],
        tracker=args.tracker,
        window=args.window or WINDOWS[0],
        fingers=args.fingers or 1,
        profile=load_profile(profile_name) if profile_name else None,
        motion=load_motion_model(args.motion) if args.motion else default_motion_model(),
        hand_model=hand_model,
    )
