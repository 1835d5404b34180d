"""Measures what `tell` gets right, and how quickly."""
