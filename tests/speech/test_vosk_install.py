"""The installer, against a server on loopback. The published address is never contacted."""

import hashlib
import http.server
import io
import os
import threading
import zipfile

import pytest

from app.cli import main
from app.storage.voice_files import install_vosk, vosk_model_folder
from speech import vosk_install
from speech.errors import SpeechError
from speech.listening.vosk_model import is_stamped
from speech.vosk_install import Download, InstallCancelled

MODEL = {"small/am/final.mdl": b"weights" * 100_000, "small/graph/Gr.fst": b"grammar"}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def install(source=None, on_progress=lambda _: None, cancelled=lambda: False):
    return install_vosk(source, on_progress, cancelled)


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(self.server.status)
        self.send_header("Content-Length", str(self.server.promised or len(self.server.body)))
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    """Stands in for the published address in every test here."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.body, server.status, server.promised = zipped(MODEL), 200, None
        url = f"http://127.0.0.1:{server.server_port}/model.zip"
        download = Download(url, len(server.body), hashlib.sha256(server.body).hexdigest())
        monkeypatch.setattr(vosk_install, "SMALL_ENGLISH", download)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def tiny_models_load(monkeypatch):
    """The real model is 250 MB, so most tests move a tiny one and skip only the trial load."""
    monkeypatch.setattr(vosk_install, "survives_trial", lambda _: True)


@pytest.fixture
def old_model_is_kept(home):
    old = home / "models" / "vosk" / "final.mdl"
    old.parent.mkdir(parents=True)
    old.write_text("old")
    yield
    assert sorted(home.rglob("*")) == [old.parent.parent, old.parent, old]
    assert old.read_text() == "old"


def test_a_download_is_installed_with_steady_progress(tiny_models_load):
    shares = []
    folder = install(on_progress=shares.append)
    assert folder == vosk_model_folder()
    assert (folder / "graph" / "Gr.fst").read_bytes() == b"grammar"
    assert is_stamped(folder)
    assert (shares, shares[-1]) == (sorted(shares), 1.0)
    assert len(shares) > 4


def test_the_command_installs_replaces_and_removes(tiny_models_load, tmp_path, capsys):
    (tmp_path / "mine.zip").write_bytes(zipped({"am/final.mdl": b"mine", "__MACOSX/._am": b""}))
    assert main(["models", "install", "vosk"]) == 0
    assert "100%" in capsys.readouterr().err
    assert main(["models", "install", "vosk", str(tmp_path / "mine.zip")]) == 0
    assert (vosk_model_folder() / "am" / "final.mdl").read_bytes() == b"mine"
    assert not (vosk_model_folder() / "graph").exists()
    assert main(["models", "remove", "vosk"]) == 0
    assert vosk_model_folder() is None


def test_a_real_model_is_installed_from_a_folder(korean_model):
    folder = install(korean_model)
    assert is_stamped(folder)
    assert main(["models", "remove", "vosk"]) == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"status": 404, "body": b""}, "Cannot download"),
        ({"body": b"<html>Log in to this network</html>"}, "checksum"),
        ({"body": zipped(MODEL)[:1000], "promised": len(zipped(MODEL))}, "checksum|Cannot download"),
        ({"body": zipped(MODEL) + b"more"}, "checksum"),
    ],
    ids=["missing", "portal", "cut off", "too long"],
)
def test_a_bad_download_changes_nothing(server, old_model_is_kept, change, message):
    vars(server).update(change)
    with pytest.raises(SpeechError, match=message):
        install()


def test_cancelling_changes_nothing(old_model_is_kept):
    shares = []
    with pytest.raises(InstallCancelled):
        install(on_progress=shares.append, cancelled=lambda: bool(shares) and shares[-1] > 0.86)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"not a zip", "not a readable zip"),
        (zipped(MODEL).replace(b"weights", b"wEights", 1), "not a readable zip"),
        (zipped({"notes.txt": b""}), "holds no Vosk model"),
        (zipped(MODEL), "does not load"),
        (zipped({**MODEL, "../../escaped": b""}), "outside its folder"),
        (zipped({**MODEL, "..\\..\\escaped": b""}), "outside its folder"),
        (zipped({str(number): b"" for number in range(vosk_install.MAX_FILES + 1)}), "over the limit"),
    ],
    ids=["no zip", "bit rot", "no model", "damaged model", "dots", "backslashes", "many files"],
)
def test_a_bad_archive_changes_nothing(tmp_path, old_model_is_kept, data, message):
    (tmp_path / "a.zip").write_bytes(data)
    with pytest.raises(SpeechError, match=message):
        install(tmp_path / "a.zip")


def test_an_absolute_name_is_refused(tmp_path, old_model_is_kept):
    (tmp_path / "a.zip").write_bytes(zipped({**MODEL, str(tmp_path / "escaped"): b""}))
    with pytest.raises(SpeechError, match="outside its folder"):
        install(tmp_path / "a.zip")
    assert not (tmp_path / "escaped").exists()


def test_the_unpacked_size_is_limited(monkeypatch, old_model_is_kept):
    monkeypatch.setattr(vosk_install, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(SpeechError, match="over the limit"):
        install()


def test_a_missing_file_is_named(tmp_path, old_model_is_kept):
    with pytest.raises(SpeechError, match=r"absent\.zip"):
        install(tmp_path / "absent.zip")


def test_what_a_killed_installation_left_is_cleared(home, tiny_models_load):
    left = home / "models" / ".installing-killed"
    left.mkdir(parents=True)
    os.utime(left, (0, 0))
    assert vosk_model_folder() is None
    assert list(install().parent.iterdir()) == [vosk_model_folder()]
