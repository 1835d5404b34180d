"""The picture that is being read: its regions, their ink, and the networks that look at them."""
