"""CONDENSATION: a set of weighted guesses at the pose of a hand, and how they move."""
