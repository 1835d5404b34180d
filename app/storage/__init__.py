"""Folders, safe reading and writing, the log, and the files that users keep by name."""
