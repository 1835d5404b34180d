import shutil
import subprocess

import numpy as np
import pytest
import soundfile

from speech.errors import SpeechError
from speech.samples import RATE_HZ, read_blocks


@pytest.fixture
def converted(tmp_path, spoken):
    if not shutil.which("ffmpeg"):
        pytest.skip("ffmpeg is not installed")
    soundfile.write(tmp_path / "a.wav", np.tile(spoken("stop it now"), 4), RATE_HZ)

    def convert(suffix):
        subprocess.run(
            ["ffmpeg", "-v", "error", "-i", tmp_path / "a.wav", tmp_path / f"memo.{suffix}"], check=True
        )
        return tmp_path / f"memo.{suffix}"

    return convert


def test_mp3_is_read_whole_and_without_complaint(converted, capfd):
    path = converted("mp3")
    samples = np.concatenate(list(read_blocks(path)))
    assert samples == pytest.approx(soundfile.read(path)[0], abs=1e-3)
    data = path.read_bytes()
    path.write_bytes(data[:3000] + bytes(range(200)) + data[3200:])
    capfd.readouterr()
    assert sum(map(len, read_blocks(path))) > len(samples) / 2
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("suffix", "name"), [("m4a", "M4A"), ("aac", "AAC"), ("webm", "WebM"), ("wma", "WMA")]
)
def test_a_format_that_cannot_be_read_is_named_whatever_the_file_is_called(converted, capfd, suffix, name):
    path = converted(suffix)
    with pytest.raises(SpeechError, match=f"is {name}.* Convert it"):
        list(read_blocks(path.rename(path.with_suffix(".mp3"))))
    assert capfd.readouterr().err == ""
