import ctypes.util
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest

from app.commands.support import doctor_checks
from app.errors import AppError
from app.settings.tables import Settings
from speech import devices, sound_systems
from speech.errors import SpeechError
from tests.support.fake_portaudio import WINDOWS_APIS, FakePortAudio
from tests.support.virtual_audio import wait_until

BUILT_IN, HEADSET = "HDA Intel PCH: ALC257 Analog (hw:0,0)", "Jabra Evolve: USB Audio (hw:1,0)"
ARRAY, USB = (
    "Microphone Array (Realtek High Definition Audio)",
    "Headset Microphone (2- Logitech USB Headset)",
)


@pytest.fixture
def alsa(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "sounddevice", library := FakePortAudio([BUILT_IN]))
    monkeypatch.setattr(sound_systems, "ALSA_CARDS", tmp_path / "cards")
    sound_systems.ALSA_CARDS.write_text(" 0 [PCH]")
    return library


@pytest.fixture
def windows(monkeypatch):
    library = FakePortAudio([ARRAY, USB], WINDOWS_APIS)

    def message(_device, code, first, _second):
        """The default device stays number 0, and only its name tells that it is another."""
        if code == 0x0811:
            first.value = library.plugged[-1].encode()

    windll = SimpleNamespace(
        ole32=SimpleNamespace(CoInitializeEx=lambda *_: library.com_threads.add(threading.get_ident())),
        winmm=SimpleNamespace(
            waveInGetNumDevs=lambda: len(library.plugged),
            waveOutGetNumDevs=lambda: 1,
            waveInMessage=message,
            waveOutMessage=message,
        ),
    )
    sound_systems.silence_alsa()
    monkeypatch.setitem(sys.modules, "sounddevice", library)
    monkeypatch.setattr(ctypes, "windll", windll, raising=False)
    monkeypatch.setattr(sound_systems, "sys", SimpleNamespace(platform="win32"))
    return library


def opened(direction, name):
    with devices.open_stream(direction, name, 0.02) as stream:
        return stream


def test_a_headset_that_comes_late_is_listed_and_listening_goes_on(alsa, start_voice):
    voice = start_voice(mute=True)
    alsa.plugged.append(HEADSET)
    assert devices.list_microphones() == [BUILT_IN, HEADSET]
    wait_until(lambda: len(alsa.opened) == 2 and voice.hearing)
    assert voice.notices == []


def test_the_default_microphone_is_followed_when_the_hardware_changes(alsa, start_voice):
    voice = start_voice(mute=True)
    alsa.plugged.insert(0, HEADSET)
    sound_systems.ALSA_CARDS.write_text(" 0 [PCH]\n 1 [Evolve]")
    wait_until(lambda: alsa.opened[-1].name == HEADSET and voice.hearing)
    assert (len(alsa.opened), voice.notices) == (2, [])


def test_a_device_that_came_since_the_last_look_opens_at_once(alsa):
    alsa.plugged.append(HEADSET)
    assert opened("input", "jabra").name == HEADSET


def test_a_saved_name_outlives_its_card_number_but_tells_twins_apart(alsa):
    moved = HEADSET.replace("hw:1", "hw:2")
    alsa.plugged += [moved.replace(",0", ",1"), moved]
    assert opened("input", HEADSET).name == moved
    alsa.plugged.append(HEADSET)
    devices.refresh()
    assert [opened("input", name).name for name in (HEADSET, moved)] == [HEADSET, moved]
    with pytest.raises(SpeechError, match="No microphone is named"):
        opened("input", "Other: USB Audio (hw:1,0)")


def test_a_failure_is_one_line_and_portaudio_prints_nothing(alsa, capfd):
    alsa.busy = True
    with pytest.raises(SpeechError, match="Device unavailable"):
        opened("output", None)
    assert capfd.readouterr().err == ""


def test_the_real_alsa_library_prints_nothing():
    if sys.platform != "linux" or not ctypes.util.find_library("asound"):
        pytest.skip("there is no ALSA")
    fail = "import ctypes as c; c.CDLL('libasound.so.2').snd_pcm_open(c.byref(c.c_void_p()), b'absent', 0, 0)"
    quiet = "from speech.sound_systems import silence_alsa; silence_alsa(); "
    loud, silent = (
        subprocess.run([sys.executable, "-c", code], capture_output=True) for code in (fail, quiet + fail)
    )
    assert b"ALSA lib" in loud.stderr
    assert (silent.returncode, silent.stderr) == (0, b"")


def test_windows_lists_each_device_once_with_its_whole_name(windows):
    assert devices.list_microphones() == devices.list_speakers() == [ARRAY, USB]


@pytest.mark.parametrize(
    "saved", [None, USB, USB[:31], USB.replace("2- ", "3- "), "logitech", "Microsoft Sound Mapper - Output"]
)
def test_windows_opens_a_saved_name_through_wasapi_on_any_thread(windows, saved):
    streams = []
    thread = threading.Thread(target=lambda: streams.append(opened("output", saved)))
    thread.start()
    thread.join()
    assert [(stream.name, stream.api) for stream in streams] == [(USB, "Windows WASAPI")]


def test_windows_notices_a_new_device(windows):
    before = sound_systems.hardware()
    windows.plugged.append("Another")
    assert sound_systems.hardware() != before


def test_new_headphones_are_noticed_with_listening_off(alsa):
    assert opened("output", None).name == BUILT_IN
    alsa.plugged.insert(0, HEADSET)
    sound_systems.ALSA_CARDS.write_text(" 0 [PCH]\n 1 [Evolve]")
    assert opened("output", None).name == HEADSET


def test_windows_follows_a_new_default_among_the_same_devices(windows):
    assert opened("output", None).name == USB
    windows.plugged.reverse()
    assert opened("output", None).name == ARRAY


@pytest.fixture
def macos(alsa, monkeypatch):
    """Its microphone gives zeros, as one that was denied does."""
    alsa.properties = {b"dev#": b"\1\2", b"dIn ": b"\1", b"dOut": b"\1"}

    def get(_object, address, _size, _qualifier, _length, value):
        value.value = alsa.properties[address[0].to_bytes(4)]

    core_audio, load = SimpleNamespace(AudioObjectGetPropertyData=get), ctypes.CDLL
    monkeypatch.setattr(
        ctypes, "CDLL", lambda name, **how: core_audio if "CoreAudio" in str(name) else load(name, **how)
    )
    sound_systems.silence_alsa()
    monkeypatch.setattr(sound_systems, "sys", SimpleNamespace(platform="darwin"))
    return alsa


def test_macos_notices_a_new_default(macos):
    before = sound_systems.hardware()
    macos.properties[b"dOut"] = b"\2"
    assert sound_systems.hardware() != before


def test_a_microphone_that_macos_denies_is_reported_once_with_its_remedy(macos, start_voice):
    voice = start_voice(wait=False, mute=True)
    wait_until(lambda: voice.notices, 60)
    assert len(voice.notices) == 1 and "Privacy & Security" in str(voice.notices[0]) and not voice.hearing
    with pytest.raises(AppError, match="Privacy & Security"):
        doctor_checks._microphone(Settings())
