"""Paths for C libraries that take them as plain bytes: Vosk, and eSpeak inside Piper.

Python hands such a library UTF-8, and Windows reads those bytes in its own code page. So nothing opens
under C:\\Users\\José, unless it is reached by its short name, which is ASCII.
"""

import ctypes
import sys
from pathlib import Path

from speech.errors import SpeechError

_UTF8_CODE_PAGE = 65001
_LONGEST_PATH = 32_768


def native_path(path: Path) -> str:
    """A name that such a library can open the existing `path` by. Raises SpeechError if there is none."""
    name = str(path)
    if sys.platform == "win32" and not name.isascii():
        kernel = ctypes.windll.kernel32
        if kernel.GetACP() != _UTF8_CODE_PAGE:
            short = ctypes.create_unicode_buffer(_LONGEST_PATH)
            if not kernel.GetShortPathNameW(name, short, len(short)) or not short.value.isascii():
                raise SpeechError(
                    f"Windows cannot open a speech model in {path}, which has letters beyond A to Z. "
                    r"Put it, or ENCIRCLE_HOME, in a folder such as C:\Encircle."
                )
            name = short.value
    return name
