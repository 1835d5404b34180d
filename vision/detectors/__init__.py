"""Interchangeable ways to find fingertips in a frame."""
