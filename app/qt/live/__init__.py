"""The live picture and all that is drawn over it, at a desk and when worn."""
