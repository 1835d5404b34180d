"""Figures for the filters, the association and the motion switch: `python -m benchmarks.filters`."""
