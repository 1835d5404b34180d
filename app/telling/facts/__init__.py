"""Turns a page into the answer that was asked for: one fact, or the print that identifies a thing."""

from app.telling.facts.brief import Brief, display_value, identifying_print
from app.telling.facts.fact import Fact, Outcome
from app.telling.facts.finding import find_fact

__all__ = ["Brief", "Fact", "Outcome", "display_value", "find_fact", "identifying_print"]
