"""Looks for what the user names, in frames or in stills."""
