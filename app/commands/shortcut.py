"""`encircle shortcut`: puts Encircle in the applications menu of a Linux desktop."""

import argparse
import re
import sys

import platformdirs

from app.commands.support.printing import print_message
from app.errors import AppError
from app.storage.files import write_atomically
from assets import asset_path

_ENTRY = """\
[Desktop Entry]
Type=Application
Name=Encircle
Comment=Circle a thing with your fingertip and hear what it is
Exec={python} -P -m app
Icon=encircle
Terminal=false
Categories=Utility;Accessibility;
StartupWMClass=encircle
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--remove", action="store_true", help="take it out of the menu again")


def _quoted(argument: str) -> str:
    """Quote for an Exec line, which is unescaped twice: as a string, then as a command."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%").replace("\n", "\\n") + '"'


def run(args: argparse.Namespace) -> int:
    if sys.platform in ("win32", "darwin"):
        raise AppError("Menu entries are for Linux desktops. Here, make a shortcut to the encircle command.")
    share = platformdirs.user_data_path()
    entry = share / "applications" / "encircle.desktop"
    icon = share / "icons" / "hicolor" / "scalable" / "apps" / "encircle.svg"
    if args.remove:
        try:
            entry.unlink(missing_ok=True)
            icon.unlink(missing_ok=True)
        except OSError as error:
            raise AppError(
                f"Cannot remove {error.filename}: {error.strerror}. Check its permissions."
            ) from None
        print_message("Encircle is out of the applications menu.")
        return 0
    write_atomically(icon, asset_path("icon.svg").read_bytes())
    write_atomically(entry, _ENTRY.format(python=_quoted(sys.executable)).encode())
    print_message(f"Encircle is in the applications menu ({entry}).")
    return 0
