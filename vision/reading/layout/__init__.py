"""Arranges what was read as a page: its order, paragraphs and tables."""
