"""The colour of a thing, in the words that people use."""
