"""Fits the rule that decides whether a picture shows a taught thing."""
