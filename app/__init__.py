"""The protocol, storage, settings, the command line and the window."""
