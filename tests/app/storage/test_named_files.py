import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import AppError
from app.storage.named_files import NamedFiles


def store_in(folder, **options):
    return NamedFiles("thing", lambda: folder, ".json", **options)


@pytest.mark.parametrize(
    "name", ["my walk", "left (50%)", "a/b.c", ".hidden", "nul.txt", "🖐" * 60, "手" * 64, "x" * 250, "a%41"]
)
def test_a_name_that_any_kind_took_is_kept(name, tmp_path):
    store = store_in(tmp_path)
    store.path(name).write_text("{}")
    assert store.names() == [name]
    assert store.find(name).parent == tmp_path


@given(st.text(min_size=1, max_size=20))
def test_no_name_leaves_the_folder(tmp_path_factory, name):
    folder = tmp_path_factory.getbasetemp() / "empty"
    try:
        path = store_in(folder).path(name)
    except AppError as error:
        assert "name" in str(error)
    else:
        assert path.parent == folder and not path.name.startswith(".")


@pytest.mark.parametrize("stem", ["a%20b", "  ", "con"])
def test_a_file_of_version_1_answers_to_its_stem(stem, tmp_path):
    (tmp_path / f"{stem}.json").write_text("{}")
    assert store_in(tmp_path).source(stem, ()) == tmp_path / f"{stem}.json"


def test_an_encoded_profile_is_not_mistaken_for_another(tmp_path):
    (tmp_path / "a%20b.json").write_text("{}")
    store = store_in(tmp_path, literal_stems=False)
    assert store.path("a b") != store.path("a%20b")


def test_a_word_is_a_name_first_and_then_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    store = store_in(tmp_path / "store")
    with pytest.raises(AppError, match="one of: shipped"):
        store.source("mine", ("shipped",))
    (tmp_path / "mine").write_text("{}")
    assert store.source("mine", ()).resolve() == tmp_path / "mine"
    assert store.target("mine") == tmp_path / "store" / "mine.json"
    assert store.target("mine.json").resolve() == tmp_path / "mine.json"
