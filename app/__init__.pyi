from .errors import AppError as AppError
from .library.store import Library as Library
from .storage.skin_profiles import load_profile as load_profile
from .telling.answer import Answer as Answer
from .telling.teller import Teller as Teller
