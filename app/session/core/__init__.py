"""Threads and view state: what every part of a session works with."""
