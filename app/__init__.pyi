from .answers import Answer as Answer
from .errors import AppError as AppError
from .library.store import Library as Library
from .profiles import load_profile as load_profile
from .telling import Teller as Teller
