"""Reads the pictures that a command is given, so that a bad file does not stop the others."""

from collections.abc import Mapping

from app.commands.support.printing import print_json, print_message
from vision.errors import VisionError
from vision.frame import Image
from vision.images import read_image


def read_or_report(file: str, empty_row: Mapping[str, object] | None) -> Image | None:
    """The picture, or None after saying why not. `empty_row` is given when the output is JSON."""
    try:
        return read_image(file)
    except VisionError as error:
        print_message(str(error))
        if empty_row is not None:  # every file has its line, so that a script can pair them by order
            print_json({"file": file, **empty_row, "error": str(error)})
        return None
