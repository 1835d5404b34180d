"""Pixels to facts: sources, skin, fingertips, scene motion, the loop and recognition."""
