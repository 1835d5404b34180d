"""The desktop window: the live picture, with controls and cards around it."""
