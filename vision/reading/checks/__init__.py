"""Checks what was read against the picture: whether it is print at all, and what hides part of it."""
