"""The settings dialog, and the device choosers that the first-start guide shares with it."""
