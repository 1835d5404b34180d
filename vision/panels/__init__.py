"""Panels of buttons: their labels, and where those lie as the head moves."""
