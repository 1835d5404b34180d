"""A caption's words for the voice: split into tokens, each classed once from the print and then said."""
