"""Finds and decodes barcodes and square codes."""
