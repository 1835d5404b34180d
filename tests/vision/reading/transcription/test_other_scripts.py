import pytest

from benchmarks.reading.drawing import photographed, printed, turned
from vision.reading.page import Defect
from vision.reading.transcription import tesseract

RUSSIAN = "Ибупрофен 200 мг\nХранить в сухом месте"


@pytest.fixture
def path(monkeypatch):
    """Sets where programs are looked for."""

    def set_path(folder):
        monkeypatch.setenv("PATH", str(folder))
        tesseract._languages.cache_clear()

    yield set_path
    tesseract._languages.cache_clear()


@pytest.mark.parametrize("text", [RUSSIAN, "יש לשמור במקום קריר", "Để xa tầm tay trẻ em", "Պահել չոր տեղում"])
def test_without_tesseract_an_unknown_script_is_admitted_and_not_spoken(reader, path, tmp_path, text):
    path(tmp_path)
    reading = reader.read(photographed(printed(text)))
    assert (reading.text, reading.defects) == ("", (Defect.SCRIPT,))


def test_english_beside_an_unknown_script_is_still_read(reader, path, tmp_path):
    path(tmp_path)
    reading = reader.read(printed("Запасной выход\nEmergency exit"))
    assert (reading.text, reading.defects) == ("Emergency exit", (Defect.SCRIPT,))


@pytest.mark.parametrize("degrees", [0, 180])
def test_tesseract_reads_an_installed_language(reader, degrees):
    if "rus" not in tesseract.installed_languages():
        pytest.skip("Tesseract's Russian is not installed")
    reading = reader.read(photographed(turned(printed(RUSSIAN), degrees)))
    assert ("\n".join(reading.lines).lower(), reading.defects) == (RUSSIAN.lower(), ())
    assert "rus" in tesseract.describe_tesseract()


def test_the_way_to_add_a_language_is_given(path, tmp_path):
    path(tmp_path)
    assert tesseract.installed_languages() == () and "install" in tesseract.describe_tesseract()


@pytest.mark.parametrize("text", ["САХАР ПЕСОК", "РИС ОТВАРНОЙ", "СМЕТАНА", "КЕФИР"])
def test_cyrillic_capitals_are_not_spoken_as_the_latin_ones_that_they_resemble(reader, path, tmp_path, text):
    path(tmp_path)
    page = reader.read(photographed(printed(text, 44)))
    assert (page.text, page.defects) == ("", (Defect.SCRIPT,))


@pytest.mark.parametrize("text", ["TOMATO", "NO ENTRY", "CHEAP TUNA"])
def test_english_in_those_same_letters_is_read(reader, text):
    assert reader.read(photographed(printed(text, 44))).lines == (text,)


def test_a_date_among_unknown_letters_is_still_read(reader, path, tmp_path):
    path(tmp_path)
    page = reader.read(photographed(printed("Годен для еды до 14.03.2029")))
    assert (page.text, page.defects) == ("14.03.2029", (Defect.SCRIPT,))
