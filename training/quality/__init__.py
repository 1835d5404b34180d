"""Fits the rule that tells a picture's faults, on good pictures that it spoils."""
