"""The vision model that the user chooses: finding its server, and asking it about a picture."""
