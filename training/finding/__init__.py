"""Fits the rule that weighs the evidence for a taught thing at a place."""
