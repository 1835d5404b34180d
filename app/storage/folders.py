"""Where a user's files live. `ENCIRCLE_HOME` replaces all of these folders. None is created here."""

import os
from pathlib import Path

import platformdirs

_NAME = "encircle"


def _home() -> Path | None:
    home = os.environ.get("ENCIRCLE_HOME")
    return Path(home).expanduser() if home else None


def data_folder() -> Path:
    """The library, profiles and installed models."""
    return _home() or platformdirs.user_data_path(_NAME, appauthor=False)


def settings_folder() -> Path:
    """Files that people edit."""
    return _home() or platformdirs.user_config_path(_NAME, appauthor=False)


def log_folder() -> Path:
    """The rotating log."""
    home = _home()
    return home / "logs" if home else platformdirs.user_log_path(_NAME, appauthor=False)
