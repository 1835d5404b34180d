"""Finds where the print is, and which way up."""
