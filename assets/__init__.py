"""Data that we made: network weights, hand splines, motion models, vocabularies and icons."""

from pathlib import Path

__all__ = ["asset_path"]


def asset_path(*parts: str) -> Path:
    """Return where a shipped file or folder is installed."""
    return Path(__file__).parent.joinpath(*parts)
