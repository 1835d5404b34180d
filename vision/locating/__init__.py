"""Where a thing is in a picture."""
