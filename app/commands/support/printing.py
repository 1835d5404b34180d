"""The two output streams of the command line."""

import json
import sys
from collections.abc import Mapping


def print_json(row: Mapping[str, object]) -> None:
    """Write one JSON line to standard output, at once, so that a pipe sees it live."""
    print(json.dumps(row), flush=True)


def print_message(text: str) -> None:
    """Write a warning or a note of progress to standard error."""
    print(f"encircle: {text}", file=sys.stderr, flush=True)
