"""What skin looks like: colour profiles, how they are learnt, and the shapes of fingers in a mask."""
