"""Estimation: filters, perturbation models, the genetic search, association and particles."""

import lazy_loader

# The public names are those of __init__.pyi. Each is imported on first use, which keeps --help quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
