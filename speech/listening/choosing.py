"""Picks the engine that the settings ask for."""

from collections.abc import Callable

from speech.errors import SpeechError
from speech.listening.engine import Engine
from speech.listening.moonshine_engine import MoonshineEngine
from speech.listening.moonshine_network import weights_folder
from speech.listening.vosk_engine import VoskEngine
from speech.settings import VoiceSettings
from speech.vocabulary import Vocabulary


def load_engine(settings: VoiceSettings, vocabulary: Vocabulary, on_notice: Callable[[str], None]) -> Engine:
    """Load an engine, which takes about a second. With `auto`, Moonshine stands in for a broken Vosk."""
    if settings.engine == "moonshine" or (settings.engine == "auto" and settings.model_folder is None):
        return MoonshineEngine(vocabulary)
    if settings.model_folder is None:
        raise SpeechError("No Vosk model is installed. Run `encircle models install vosk`.")
    try:
        return VoskEngine(settings.model_folder, vocabulary)
    except SpeechError as error:
        if settings.engine == "vosk" or not vocabulary.english or weights_folder() is None:
            raise
        on_notice(f"{error} The built-in model listens meanwhile.")
        return MoonshineEngine(vocabulary)
