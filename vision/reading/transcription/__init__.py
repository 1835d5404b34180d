"""Turns regions of print into words, each with how far it can be trusted."""
