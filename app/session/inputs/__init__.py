"""What comes in: frames, the finger, and timed commands."""
