"""Learns a skin profile from views of a hand, which the fingertip detector checks."""
