"""Recorded paths as people save them, and pictures of the errors that filters make on them."""
