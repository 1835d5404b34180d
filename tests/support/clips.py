"""Video files of the drawn scene."""

from tests.support.rig import scene
from vision.sources.recording import Recorder


def write_clip(path, start_s, end_s, fps=30):
    with Recorder(path, fps) as recorder:
        for index in range(round((end_s - start_s) * fps)):
            recorder.write(scene().picture(start_s + index / fps))
    return path
