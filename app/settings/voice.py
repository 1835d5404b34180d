"""The settings, as a Voice takes them."""

from pathlib import Path

from app.settings.tables import Settings
from app.storage.voice_files import vosk_model_folder
from speech.settings import VoiceSettings


def voice_settings(settings: Settings) -> VoiceSettings:
    listening, speaking = settings.listening, settings.speaking
    return VoiceSettings(
        microphone=listening.microphone or None,
        speaker=speaking.speaker or None,
        engine=listening.engine,
        model_folder=Path(listening.model).expanduser() if listening.model else vosk_model_folder(),
        voice=speaking.voice or None,
        rate_wpm=speaking.rate_wpm,
        volume=speaking.volume,
        headset=listening.headset,
        mute=speaking.mute,
        sounds=speaking.sounds,
        listen=listening.enabled,
        push_to_talk=listening.push_to_talk,
        needs_name=listening.needs_name,
    )
