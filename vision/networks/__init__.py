"""The pretrained trunk, and the runtime that runs our networks."""
