"""Reproduces the fingertip network; see docs/model-card.md."""
