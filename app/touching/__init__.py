"""Exploring a panel by touch, and being guided to a label or a thing."""
