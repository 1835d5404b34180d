"""Sound to commands, and text to sound."""
