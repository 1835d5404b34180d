"""Fits the rules that find a thing in its picture, and name its colour and its pattern."""
