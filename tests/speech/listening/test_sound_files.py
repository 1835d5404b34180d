import json

import numpy as np
import pytest
import soundfile
import soxr

from app.cli import main
from speech.listening.moonshine_engine import MoonshineEngine
from speech.listening.sound_files import commands_in_file
from speech.samples import RATE_HZ
from speech.speaking.chimes import CHIMES, chime_samples, without_chime
from speech.vocabulary import COMMANDS, parse_vocabulary
from tests.support.virtual_audio import wait_until


@pytest.fixture
def heard(tmp_path, moonshine):
    """A function from recordings, played with pauses between them, to the commands obeyed."""

    def hear(*recordings, engine=moonshine):
        path = tmp_path / "said.wav"
        soundfile.write(
            path, np.concatenate([np.pad(each, (0, RATE_HZ // 3)) for each in recordings]), RATE_HZ
        )
        return [event.command for event in commands_in_file(path, engine)]

    return hear


@pytest.mark.parametrize("voice", ["slt", "awb"])
def test_the_six_words(heard, spoken, voice):
    assert heard(*(spoken(word, voice) for word in COMMANDS)) == list(COMMANDS)


def test_other_speech_is_no_command(heard, spoken):
    others = [
        "stop sign",
        "do not reset",
        "tell me about it",
        "clean",
        "recent",
        "please start the kettle now",
    ]
    assert heard(*map(spoken, others)) == []


def test_nothing_is_obeyed_while_asleep(heard, spoken):
    assert heard(*map(spoken, ["start", "go to sleep", "reset", "wake up", "stop"])) == ["start", "stop"]


def test_the_built_in_engine_follows_an_edited_vocabulary(heard, spoken):
    engine = MoonshineEngine(parse_vocabulary('[commands]\nsnap = "take a picture"', "mine"))
    assert heard(spoken("snap"), spoken("take a picture"), engine=engine) == ["snap"]


def test_chimes_are_no_commands_and_hide_none(heard, spoken):
    chimes = [chime_samples(name, RATE_HZ) for name in CHIMES]
    assert heard(*chimes, np.concatenate(chimes)) == []
    word, mixed = spoken("stop", "awb"), []
    for name, chime in zip(CHIMES, chimes, strict=True):
        mixed.append(without_chime(word + np.pad(chime, (4000, len(word) - len(chime) - 4000)), name))
    assert heard(*mixed) == ["stop"] * len(chimes)


@pytest.mark.parametrize(
    ("name", "rate_hz", "subtype", "gains"),
    [
        ("phone.wav", 8000, "ULAW", [1]),
        ("eight bit.WAV", 22050, "PCM_U8", [1]),
        ("right only.wav", 44100, "PCM_16", [0, 1]),
        ("opposite phase.wav", 48000, "PCM_32", [1, -1]),
        ("faint.wav", 48000, "FLOAT", [0.01]),
        ("소리 é.flac", 96000, "PCM_24", [1] * 6),
        ("memo.ogg", 32000, "VORBIS", [1, 1]),
        ("opus.ogg", 48000, "OPUS", [1]),
    ],
)
def test_any_rate_depth_and_channel_count(tmp_path, moonshine, spoken, name, rate_hz, subtype, gains):
    word = soxr.resample(np.pad(spoken("start"), (RATE_HZ, 0)), RATE_HZ, rate_hz)
    soundfile.write(tmp_path / name, np.outer(word, gains), rate_hz, subtype)
    (event,) = commands_in_file(tmp_path / name, moonshine)
    assert event.command == "start"
    assert 1.0 < event.started_at < 1.4 < event.ended_at < 2.0


def test_bad_files_are_reported_and_the_rest_are_done(tmp_path, monkeypatch, capsys, moonshine, spoken):
    monkeypatch.chdir(tmp_path)
    soundfile.write("good.wav", spoken("snap"), RATE_HZ)
    soundfile.write("no samples.wav", np.zeros(0), RATE_HZ)
    (tmp_path / "text.wav").write_text("not sound")
    assert main(["listen", "absent.wav", "text.wav", ".", "no samples.wav", "./good.wav"]) == 1
    out, err = capsys.readouterr()
    assert json.loads(out) == {"file": "./good.wav", "t": pytest.approx(0.2, abs=0.1), "command": "snap"}
    assert len(err.splitlines()) == 3


def test_an_audio_file_plays_in_place_of_the_microphone(tmp_path, start_voice, spoken):
    soundfile.write(tmp_path / "a.flac", np.pad(spoken("tell"), (RATE_HZ, 0)), RATE_HZ)
    voice = start_voice(wait=False, audio_file=tmp_path / "a.flac", mute=True)
    wait_until(lambda: voice.commands)
    assert voice.commands == ["tell"]
    assert voice.events[0].started_at == pytest.approx(1.2, abs=0.1)


def test_real_people_are_heard_and_other_words_are_not(shared_data, moonshine):
    def commands(group, step):
        paths = sorted((shared_data / "speech" / group).iterdir())[::step]
        return [[event.command for event in commands_in_file(path, moonshine)] for path in paths]

    assert np.mean([one == ["stop"] for one in commands("stop", 3)]) >= 0.9
    assert not any(commands("other", 10) + commands("talk", 15))
