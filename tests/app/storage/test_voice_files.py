import codecs
import json

import pytest

from app.cli import main
from app.errors import AppError
from app.storage.voice_files import load_vocabulary, vocabulary_folder


@pytest.mark.parametrize(
    ("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")]
)
def test_a_file_saved_on_windows_reads_the_same(tmp_path, mark, encoding):
    path = tmp_path / "français.toml"
    path.write_bytes(mark + '[commands]\r\nstop = "arre\u0302te"\r\n'.encode(encoding))
    assert load_vocabulary(path).command_for("Arrête") == "stop"


def test_a_copy_can_be_edited_and_is_never_overwritten(capsys):
    assert main(["models", "copy-vocabulary", "mine"]) == 0
    path = vocabulary_folder() / "mine.toml"
    path.write_text(path.read_text("utf-8").replace('["snap",', '["cheese",'), "utf-8")
    assert main(["models", "copy-vocabulary", "mine"]) == 1
    assert main(["models", "copy-vocabulary", "../mine"]) == 1
    assert load_vocabulary("mine").word("snap") == "cheese"
    assert main(["models"]) == 0
    assert {"vocabulary": "mine"} in map(json.loads, capsys.readouterr().out.splitlines())


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(AppError, match="one of: en"):
        load_vocabulary("klingon")
