"""Reads text and codes, and says what could not be read and why."""
