"""Teaching things, and telling what a picture shows."""
