"""Turns the tracking settings into the follower's options."""

from app.settings.tables import TrackingTable
from app.storage.motion_models import default_motion_model, load_motion_model
from app.storage.skin_profiles import DEFAULT_PROFILE, load_profile, profile_names
from vision.following.options import FollowerOptions


def options_for(tracking: TrackingTable) -> FollowerOptions:
    """Load the profile and the models that the settings name, or else those saved as the default."""
    profile_name = tracking.profile or (DEFAULT_PROFILE if DEFAULT_PROFILE in profile_names() else None)
    hand_model = None
    if tracking.detector == "contour":
        from app.storage.hand_models import default_hand_model, load_hand_model  # slow

        hand_model = load_hand_model(tracking.hand) if tracking.hand else default_hand_model()
    return FollowerOptions(
        detector=tracking.detector,
        tracker=tracking.tracker or None,
        window=tracking.window,
        fingers=tracking.fingers,
        profile=load_profile(profile_name) if profile_name else None,
        motion=load_motion_model(tracking.motion) if tracking.motion else default_motion_model(),
        hand_model=hand_model,
    )
