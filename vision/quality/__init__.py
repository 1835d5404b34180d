"""Whether a picture will do, and if not, why."""
