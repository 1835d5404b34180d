"""Trains the head that tells `eigenhand` where whole hands are."""
