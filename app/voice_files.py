"""Where a user's vocabularies and Vosk model are kept."""

from collections.abc import Callable
from pathlib import Path

from app.errors import AppError
from app.files import read_text
from app.folders import data_folder, settings_folder
from speech.vocabulary import Vocabulary, english_vocabulary, parse_vocabulary

SHIPPED_VOCABULARY = "en"
_MAX_VOCABULARY_BYTES = 2**20


def vocabulary_folder() -> Path:
    return settings_folder() / "vocabularies"


def vocabulary_names() -> list[str]:
    """The shipped vocabulary and the user's own."""
    return sorted({SHIPPED_VOCABULARY, *(path.stem for path in vocabulary_folder().glob("*.toml"))})


def load_vocabulary(name_or_path: str | Path | None = None) -> Vocabulary:
    """A vocabulary by name or file. A user's own `en.toml` takes the place of the shipped one."""
    name = str(name_or_path or SHIPPED_VOCABULARY)
    path = Path(name).expanduser()
    if name in vocabulary_names():
        path = vocabulary_folder() / f"{name}.toml"
        if not path.exists():
            return english_vocabulary()
    elif not path.suffix and not path.exists():
        raise AppError(
            f"No vocabulary is named {name!r}. Give a file, or one of: {', '.join(vocabulary_names())}."
        )
    return parse_vocabulary(read_text(path, _MAX_VOCABULARY_BYTES), str(path))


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
