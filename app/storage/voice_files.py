"""Where a user's vocabularies and Vosk model are kept."""

from collections.abc import Callable
from pathlib import Path

from app.errors import AppError
from app.storage.files import read_text, write_atomically
from app.storage.folders import data_folder, settings_folder
from app.storage.named_files import NamedFiles
from speech.vocabulary import Vocabulary, english_text, english_vocabulary, parse_vocabulary

SHIPPED_VOCABULARY = "en"
_MAX_VOCABULARY_BYTES = 2**20


def vocabulary_folder() -> Path:
    return settings_folder() / "vocabularies"


_VOCABULARIES = NamedFiles("vocabulary", vocabulary_folder, ".toml")


def vocabulary_names() -> list[str]:
    """The shipped vocabulary and the user's own."""
    return sorted({SHIPPED_VOCABULARY, *_VOCABULARIES.names()})


def load_vocabulary(name_or_path: str | Path | None = None) -> Vocabulary:
    """A vocabulary by name or file. A user's own `en.toml` takes the place of the shipped one."""
    name = str(name_or_path or SHIPPED_VOCABULARY)
    if name == SHIPPED_VOCABULARY and not _VOCABULARIES.find(name):
        return english_vocabulary()
    path = _VOCABULARIES.source(name, (SHIPPED_VOCABULARY,))
    return parse_vocabulary(read_text(path, _MAX_VOCABULARY_BYTES), str(path))


def copy_vocabulary(name: str) -> Path:
    """Save the English vocabulary under a new name, and return its file."""
    if "/" in name or "\\" in name:
        raise AppError(f"{name!r} is a path. Give the copy a name with no slash.")
    path = _VOCABULARIES.path(name)
    if path.exists() or name.casefold() in map(str.casefold, _VOCABULARIES.names()):
        raise AppError(f"{path} already exists. Edit it, or choose another name.")
    write_atomically(path, english_text().encode())
    return path


def _vosk_target() -> Path:
    return data_folder() / "models" / "vosk"


def vosk_model_folder() -> Path | None:
    """The installed Vosk model, if there is one."""
    return _vosk_target() if _vosk_target().is_dir() else None


def install_vosk(
    source: Path | None, on_progress: Callable[[float], None], cancelled: Callable[[], bool]
) -> Path:
    """Install a zip or folder, or with None download the small English model. Raises SpeechError."""
    from speech import vosk_install  # imports numpy, which `--help` must not wait for

    vosk_install.Installer(on_progress, cancelled).install(
        source or vosk_install.SMALL_ENGLISH, _vosk_target()
    )
    return _vosk_target()
