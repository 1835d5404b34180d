"""Learning a skin profile from a live picture."""
