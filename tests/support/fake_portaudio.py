"""Stands in for sounddevice, with the habits that PortAudio's source shows.

- Devices are listed once, by Pa_Initialize; Pa_Terminate invalidates open streams.
- ALSA names a device "CARD: PCM (hw:CARD NUMBER,DEVICE)", and prints each call that fails.
- Windows has each device under four APIs. MME keeps 31 letters of a name, WDM-KS refuses a stream
  without a callback, and WASAPI opens none on a thread that has not started COM.
"""

import os
import threading
import time
from types import SimpleNamespace

import numpy as np

WINDOWS_APIS = ("MME", "Windows DirectSound", "Windows WASAPI", "Windows WDM-KS")


class PortAudioError(Exception):
    pass


class FakePortAudio:
    PortAudioError = PortAudioError

    def __init__(self, plugged, apis=("ALSA",)):
        self.plugged, self.opened, self.com_threads, self.busy = list(plugged), [], set(), False
        self._apis = apis
        self.InputStream = self.OutputStream = lambda **options: _Stream(self, **options)
        self.default = SimpleNamespace(device={"input": 0, "output": 0})
        self._initialize()

    def _initialize(self):
        rows = [
            (api, name[:31] if self._apis[api] == "MME" else name)
            for api in range(len(self._apis))
            for name in self.plugged
        ]
        common = {"max_input_channels": 1, "max_output_channels": 2, "default_samplerate": 48_000.0}
        self._devices = [
            {"index": index, "hostapi": api, "name": name, **common} for index, (api, name) in enumerate(rows)
        ]

    def _terminate(self):
        assert all(stream.closed for stream in self.opened), "a real stream would now be a dangling pointer"

    def query_devices(self):
        return self._devices

    def query_hostapis(self):
        """Each API's default is the device that was plugged in last, except the first API's."""
        count = len(self._devices) // len(self._apis)
        defaults = [0 if api == 0 else (api + 1) * count - 1 for api in range(len(self._apis))]
        return [
            {"name": name, "default_input_device": index, "default_output_device": index}
            for name, index in zip(self._apis, defaults, strict=True)
        ]


class _Stream:
    def __init__(self, library, device, samplerate, channels, blocksize, callback=None, **_):
        row = library.query_devices()[device]
        self.name, self.api = row["name"], library.query_hostapis()[row["hostapi"]]["name"]
        if library.busy:
            os.write(2, b"Expression 'ret' failed in 'src/hostapi/alsa/pa_linux_alsa.c', line: 1736\n")
            raise PortAudioError("Device unavailable")
        if self.api == "Windows WDM-KS" and callback is None:
            raise PortAudioError("Blocking API not supported yet")
        if self.api == "Windows WASAPI" and threading.get_ident() not in library.com_threads:
            raise PortAudioError("Invalid device")
        self.samplerate, self.channels, self.blocksize, self.closed = samplerate, channels, blocksize, False
        self._callback = callback
        library.opened.append(self)

    def start(self):
        if self._callback:
            threading.Thread(target=self._record, daemon=True).start()

    def _record(self):
        while not self.closed:
            self._callback(np.zeros((self.blocksize, self.channels), np.float32))
            time.sleep(0.005)

    def close(self, ignore_errors):
        self.closed = True
