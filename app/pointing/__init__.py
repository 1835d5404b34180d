"""The fingertip as a pointer: presses, clicks, and what they drive."""
