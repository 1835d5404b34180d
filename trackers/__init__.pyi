from .catalogue import make_tracker as make_tracker
from .errors import TrackerError as TrackerError
from .tracker import Tracker as Tracker
