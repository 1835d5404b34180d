"""What the user can be doing. One activity is in front at a time, and none knows of another."""
