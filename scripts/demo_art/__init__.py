"""Draws the pictures in assets/demo. Run `python -m scripts.demo_art`."""
