"""Renders a rigged hand with its arm and sleeve, for the poses and views that the footage lacks."""
