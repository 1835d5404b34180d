"""What a command does: the protocol, and the tasks beside it."""
