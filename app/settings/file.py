"""The TOML file in which the settings persist."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomlkit

from app.errors import AppError
from app.settings.rules import line_of
from app.settings.tables import RULES, Settings
from app.storage.files import read_text, write_atomically
from app.storage.folders import settings_folder

FORMAT_VERSION = 1
MAX_SETTINGS_BYTES = 64 * 1024


def settings_path() -> Path:
    return settings_folder() / "settings.toml"


def load_settings() -> Settings:
    """The saved settings, with defaults for whatever the file leaves out."""
    path = settings_path()
    return _parse(_read(path), path) if path.exists() else Settings()


def save_settings(settings: Settings, earlier: Settings | None = None) -> None:
    """Write the values that differ from `earlier` (default: from the file), and keep the rest of the file.

    So comments survive, as do edits made meanwhile, and command-line options are not saved by accident.
    A file with a mistake, or of a newer version, is left as it is.
    """
    path = settings_path()
    text = _read(path) if path.exists() else _template()
    saved = _parse(text, path)
    document: Any = tomlkit.parse(text)
    for key, value in settings.differences(earlier or saved).items():
        table, name = key.split(".")
        document.setdefault(table, tomlkit.table())
        document[table][name] = list(value) if isinstance(value, tuple) else value
    write_atomically(path, tomlkit.dumps(document).replace("\xa0", r"\u00a0").encode())


def _read(path: Path) -> str:
    """No-break spaces come with text pasted from the web. One that is meant is written as an escape."""
    return read_text(path, MAX_SETTINGS_BYTES).replace("\xa0", " ")


def _template() -> str:
    document: Any = tomlkit.document()
    document["version"] = FORMAT_VERSION
    for key, rule in RULES.items():
        table, name = key.split(".")
        document.setdefault(table, tomlkit.table())
        allowed = f" ({rule.allowed})" if rule.choices or rule.limits else ""
        document[table].add(tomlkit.comment(rule.about + allowed))
        document[table][name] = rule.default
    return tomlkit.dumps(document)


def _parse(text: str, path: Path) -> Settings:
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise AppError(f"{path} is not valid TOML: {error}. Mend that line, or delete the file.") from None
    version = document.pop("version", FORMAT_VERSION)
    if version not in (FORMAT_VERSION, str(FORMAT_VERSION)):
        raise AppError(
            f"{path}, line {line_of(text, ['version'])}: version is {version!r}, and this Encircle reads "
            f"version {FORMAT_VERSION}. Upgrade Encircle, or move the file away."
        )
    settings = Settings()
    for keys, value in _entries(document):
        try:
            settings = settings.changed({".".join(keys): value})
        except AppError as error:
            raise AppError(f"{path}, line {line_of(text, keys)}: {error}") from None
    return settings


def _entries(document: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], object]]:
    for table, values in document.items():
        if isinstance(values, dict):
            yield from (((table, name), value) for name, value in values.items())
        else:
            yield (table,), values
