"""The real Vosk engine. No package ships an English model, so these speak Korean."""

import functools
import locale
import math
import os
import shutil
import subprocess

import numpy as np
import pytest

from speech.errors import SpeechError
from speech.listening import vosk_engine
from speech.listening.choosing import load_engine
from speech.listening.sound_files import FileListener, commands_in_file
from speech.listening.vosk_model import is_stamped, stamp, takes_grammar
from speech.samples import read_blocks
from speech.settings import VoiceSettings
from speech.vocabulary import english_vocabulary, parse_vocabulary
from tests.support.simulated_room import LEVEL, at_level

KOREAN = """
language = "ko"
decoys = "바나나 컴퓨터 어머니"
[commands]
start = "시작"
clear = ["지우기", "클리어"]
stop = "그만"
snap = "사진"
tell = "설명"
reset = "리셋"
"""


def linked_copy(model, folder):
    return shutil.copytree(model, folder, copy_function=os.symlink)


@pytest.fixture(scope="module")
def settings(korean_model, tmp_path_factory):
    """Loading takes seconds, so the engines below share one real model."""
    vosk = pytest.importorskip("vosk")
    folder = linked_copy(korean_model, tmp_path_factory.mktemp("vosk") / "모델")
    stamp(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(vosk, "Model", functools.cache(vosk.Model))
        yield VoiceSettings(model_folder=folder)


@pytest.fixture
def heard(tmp_path):
    if not shutil.which("espeak-ng"):
        pytest.skip("espeak-ng is not installed")

    def hear(engine, text):
        subprocess.run(["espeak-ng", "-v", "ko", "-s", "170", "-w", tmp_path / "a.wav", text], check=True)
        return [event.command for event in commands_in_file(tmp_path / "a.wav", engine)]

    return hear


def test_a_translated_vocabulary_drives_vosk(settings, heard):
    engine = load_engine(settings, parse_vocabulary(KOREAN, "ko"), pytest.fail)
    assert engine.name == "Vosk"
    # eSpeak's Korean is poor: of the six, the model reliably understands only these two.
    assert [heard(engine, word) for word in ("리셋", "지우기")] == [["reset"], ["clear"]]
    assert [heard(engine, words) for words in ("바나나", "어머니", "어머니 리셋", "리셋 지우기")] == [[]] * 4


def test_a_model_without_a_grammar_decodes_freely(settings, heard, monkeypatch):
    monkeypatch.setattr(vosk_engine, "takes_grammar", lambda _: False)
    vocabulary = parse_vocabulary(KOREAN.replace("사진", "여기 요"), "ko")
    engine = load_engine(settings, vocabulary, pytest.fail)
    assert heard(engine, "여기") == ["snap"]  # which is how the model spells eSpeak's word
    assert heard(engine, "바나나") == []


def test_a_template_serves_vosk_and_gives_what_it_is_about(settings, heard, tmp_path):
    engine = load_engine(
        settings, parse_vocabulary(KOREAN + '[requests]\nfind = "여기 {*}"', "ko"), pytest.fail
    )
    assert heard(engine, "여기") == ["find"]
    (event,) = commands_in_file(tmp_path / "a.wav", engine)
    assert event.about == "요"  # the model spells eSpeak's word "여기 요"


def test_a_grammar_is_given_only_where_there_is_gr_fst(korean_model, tmp_path):
    (tmp_path / "graph").mkdir()
    (tmp_path / "graph" / "HCLG.fst").touch()
    assert takes_grammar(korean_model)
    assert not takes_grammar(tmp_path)


def test_a_word_that_the_model_lacks_is_named(settings):
    with pytest.raises(SpeechError, match="does not know 'zzyzx'"):
        load_engine(settings, parse_vocabulary(KOREAN.replace("사진", "zzyzx"), "ko"), pytest.fail)


def test_a_model_that_would_crash_vosk_is_refused(korean_model, tmp_path):
    folder = linked_copy(korean_model, tmp_path / "model")
    stamp(folder)
    assert is_stamped(folder)
    graph = folder / "graph" / "HCLr.fst"
    with graph.open("rb") as file:
        beginning = file.read(100_000)
    graph.unlink()
    graph.write_bytes(beginning)
    with pytest.raises(SpeechError, match="damaged"):
        load_engine(VoiceSettings(engine="vosk", model_folder=folder), english_vocabulary(), pytest.fail)


def test_the_built_in_model_refuses_other_languages():
    with pytest.raises(SpeechError, match="only English"):
        load_engine(VoiceSettings(), parse_vocabulary(KOREAN, "ko"), pytest.fail)


@pytest.fixture
def decimal_comma(tmp_path, monkeypatch):
    """As Qt leaves the C library for a German user."""
    if not shutil.which("localedef"):
        pytest.skip("localedef is not installed")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], capture_output=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "de_DE")
    except locale.Error:
        pytest.skip("the locales' sources are not installed")
    yield
    locale.setlocale(locale.LC_NUMERIC, before)


def test_commands_and_dictation_under_a_decimal_comma(settings, heard, decimal_comma, tmp_path):
    vocabulary = parse_vocabulary(KOREAN, "ko")
    engine = load_engine(settings, vocabulary, pytest.fail)
    assert heard(engine, "리셋") == ["reset"]
    assert heard(engine, "바나나") == []

    def dictated(kind, favoured=()):
        listener = FileListener(np.pad(np.concatenate(list(read_blocks(tmp_path / "a.wav"))), 40_000), engine)
        listener.expect(kind, favoured)
        (event,) = listener.until(math.inf)
        return event.hearings

    (best, *_) = dictated("name")
    assert dictated("description")[0] == best
    assert dictated("name", [f"{best}!"])[0] == f"{best}!"


def test_vosk_hears_a_word_that_stands_out(settings, heard, spoken, tmp_path):
    engine = load_engine(settings, parse_vocabulary(KOREAN, "ko"), pytest.fail)
    heard(engine, "지우기")
    word = at_level(np.concatenate(list(read_blocks(tmp_path / "a.wav"))))
    mixed = at_level(spoken("the wind will grow stronger along the coast by the evening " * 2), LEVEL / 20)
    mixed[48_000:][: len(word)] += word
    assert [event.command for event in commands_in_file(mixed, engine)] == ["clear"]
