"""Accuracy, speed and memory measurements; see docs/figures.md."""
