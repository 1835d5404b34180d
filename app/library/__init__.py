"""The taught objects and saved snaps on disk."""
