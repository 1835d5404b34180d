"""The real Speaker, played into a list of blocks."""

import contextlib
import threading
from types import SimpleNamespace

import numpy as np
import pytest

from speech import devices
from speech.own_voice import OwnVoice
from speech.settings import VoiceSettings
from speech.speaking.guiding_tone import Guidance, GuidingTone
from speech.speaking.speaker import Speaker
from speech.speaking.speech import Speech
from speech.vocabulary import english_vocabulary

RATE_HZ, BLOCK = 16_000, 320


@pytest.fixture
def play(monkeypatch):
    """Plays until the stream stops, and calls `each_block(speaker, count)` after every block."""

    def play(begin, each_block):
        blocks, stopped = [], threading.Event()
        ears = SimpleNamespace(own_voice=OwnVoice(), mid_word=False)
        speaker = Speaker(VoiceSettings(), english_vocabulary(), ears, print)

        def write(block):
            blocks.append(block)
            while piece := speaker._replies.unmade():
                speaker._replies.made(piece, Speech(np.full(3200, 0.1, np.float32), RATE_HZ, 175))
            each_block(speaker, len(blocks))

        stream = SimpleNamespace(
            samplerate=RATE_HZ, channels=2, blocksize=BLOCK, write=write, stop=stopped.set
        )
        monkeypatch.setattr(devices, "open_stream", lambda *_, **__: contextlib.nullcontext(stream))
        begin(speaker)
        thread = threading.Thread(target=speaker.run_playback, daemon=True)
        thread.start()
        assert stopped.wait(30)
        speaker.close()
        thread.join()
        return np.concatenate(blocks), ears.own_voice

    return play


def test_the_sentence_that_sounds_is_known_in_the_captions_own_text(play):
    seen = {}

    def begin(speaker):
        speaker.say("Pay  $5.\nTake 2\nMay cause drowsiness")
        speaker.say("Exp. Oct. 28")
        speaker.chime("working")

    def each_block(speaker, _):
        if place := speaker.sounding:
            seen[place.start, place.sentence] = speaker.unfinished

    play(begin, each_block)
    assert list(seen.items()) == [
        ((0, "Pay  $5."), "Pay  $5.\nTake 2\nMay cause drowsiness\nExp. Oct. 28"),
        ((9, "Take 2"), "Take 2\nMay cause drowsiness\nExp. Oct. 28"),
        ((16, "May cause drowsiness"), "May cause drowsiness\nExp. Oct. 28"),
        ((0, "Exp. Oct. 28"), "Exp. Oct. 28"),
    ]


def test_the_tone_goes_on_under_and_after_a_reply_and_the_canceller_has_it(play):
    speaking = []

    def each_block(speaker, count):
        speaking.append(speaker.speaking)
        if count == 30:
            speaker.say("Left.")
        if count == 100:
            speaker.guide(None)

    sound, own_voice = play(lambda speaker: speaker.guide(Guidance(1, -1)), each_block)
    left, right = np.abs(sound[: 30 * BLOCK]).max(axis=0)
    assert left > 4 * right > 0
    assert [speaking[count] for count in (20, 35, 90)] == [False, True, False]
    assert np.abs(sound[33 * BLOCK : 40 * BLOCK, 0]).max() > 0.1 + left / 2
    assert own_voice.chimes_during(0, np.inf) == {"guide"}
    assert np.abs(own_voice.sound(own_voice._blocks[0][0], 10 * BLOCK)).max() > left / 2


def test_pips_quicken_with_nearness():
    def pips_in_five_seconds(nearness):
        tone, count = GuidingTone(RATE_HZ, 1), 0
        for _ in range(250):
            count += tone.begin_pip_if_due(Guidance(nearness, 0))
            tone.read(BLOCK)
        return count

    far, halfway, near = map(pips_in_five_seconds, (0, 0.5, 1))
    assert far == 6 and 2 * far < halfway < near / 2
