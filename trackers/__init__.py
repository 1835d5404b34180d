"""Estimation: filters, perturbation models, the genetic search, association and particles."""
