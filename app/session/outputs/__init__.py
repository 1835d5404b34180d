"""What goes out: speech, answers, snaps and clips."""
