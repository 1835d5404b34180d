from .errors import SpeechError as SpeechError
from .events import Dictated as Dictated
from .events import Heard as Heard
from .events import ListeningChanged as ListeningChanged
from .events import Notice as Notice
from .settings import VoiceSettings as VoiceSettings
from .vocabulary import english_vocabulary as english_vocabulary
from .voice import Voice as Voice
