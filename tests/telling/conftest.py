import pytest

from app import telling
from app.cli import main
from app.library.store import Library


@pytest.fixture(scope="session")
def embedder():
    return telling.Embedder()


@pytest.fixture(scope="session")
def reader():
    return telling.TextReader()


@pytest.fixture
def loaded_models(monkeypatch, embedder, reader):
    """The real models, loaded once for all tests."""
    monkeypatch.setattr(telling, "Embedder", lambda: embedder)
    monkeypatch.setattr(telling, "TextReader", lambda: reader)


@pytest.fixture
def library():
    return Library()


@pytest.fixture
def teller(library, loaded_models):
    return telling.Teller(library)


@pytest.fixture
def encircle(capsys, loaded_models):
    """Runs the command line, and returns its exit status, output and messages."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
