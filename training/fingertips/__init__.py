"""Trains the finder and the follower: `python -m training.fingertips`."""
