"""Trains the head that gives everyday names."""
