"""How soon the window shows things: `xvfb-run -a -s "-screen 0 1920x1080x24" python -m benchmarks.window`.

Each run is a new process that plays the demo, with its commands and answers, at 30 frames a second.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time

_RUN_S = 20.0
_STARTS = 5
_RUNS = {
    "desktop, 640x480": ("desktop", "demo"),
    "desktop, 1280x960": ("desktop", "demo@2x"),
    "worn at 1080p, 640x480": ("hmd", "demo"),
}


Frames = dict[str, dict[str, float]]


def watch(mode: str, source: str, seconds: float) -> None:
    """Run the application as `run_window` does, and print when each frame came and was on the screen."""
    from PyQt6.QtCore import QTimer

    from app.commands.support.session_setup import session_from_arguments
    from app.qt.application import start_application
    from app.qt.windows import Windows
    from app.session.core.view_state import ViewState

    session = session_from_arguments(argparse.Namespace(demo=True, source=source, mode=mode, mute=True))
    application = start_application()
    windows = Windows(session)
    frames: dict[int, dict[str, float]] = {}

    def shown(view: ViewState) -> None:
        if view.frame and view.frame.index not in frames:
            frames[view.frame.index] = {
                "arrived": view.arrived_at,
                "shown": time.monotonic(),
                "gui_cpu": time.thread_time(),
                "cpu": time.process_time(),
            }
            if view.frame.t >= seconds:
                application.exit()

    for canvas in (windows.worn, windows.desktop.live.picture):
        # The timer fires after the painted pixels have been handed to the display server.
        canvas.painted.connect(lambda view: QTimer.singleShot(0, lambda: shown(view)))
    session.start()
    application.exec()
    windows.close()
    print(json.dumps(frames), flush=True)
    os._exit(0)  # a model may still be loading


def measure(mode: str, source: str, seconds: float, home: str) -> Frames:
    """The frames by their index, with times counted from the start of the process."""
    command = [sys.executable, "-m", "benchmarks.window", "--watch", mode, source, str(seconds)]
    # An installed program has its bytecode, even where a developer has turned that off.
    caches = {"ENCIRCLE_HOME": home, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{home}/bytecode"}
    started_at = time.monotonic()
    frames: Frames = json.loads(subprocess.check_output(command, env=os.environ | caches))
    for frame in frames.values():
        frame["arrived"] -= started_at
        frame["shown"] -= started_at
    return frames


def report_first_picture(home: str) -> None:
    firsts = [next(iter(measure("desktop", "demo", 0, home).values())) for _ in range(_STARTS)]
    waits, cpu_s = [first["shown"] for first in firsts], statistics.median(first["cpu"] for first in firsts)
    print(
        f"first picture: median {statistics.median(waits):.2f} s, worst {max(waits):.2f} s, CPU {cpu_s:.2f} s"
    )


def report_delays(name: str, by_index: Frames) -> None:
    frames = list(by_index.values())[1:]
    delays_ms = [1000 * (frame["shown"] - frame["arrived"]) for frame in frames]
    cpu_ms = 1000 * (frames[-1]["gui_cpu"] - frames[0]["gui_cpu"]) / (len(frames) - 1)
    whole, loaded = (
        statistics.quantiles(part, n=20)[-1] for part in (delays_ms, delays_ms[len(frames) // 2 :])
    )
    print(
        f"{name}: arrival to paint median {statistics.median(delays_ms):.1f} ms, "
        f"95th percentile {whole:.1f} ms ({loaded:.1f} ms in the second half); "
        f"{len(frames)} of {max(map(int, by_index))} frames shown; GUI thread {cpu_ms:.1f} ms of CPU a frame"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--watch", nargs=3, help=argparse.SUPPRESS)
    if watched := parser.parse_args().watch:
        watch(watched[0], watched[1], float(watched[2]))
    print(f"load average {os.getloadavg()[0]:.1f}")
    with tempfile.TemporaryDirectory() as home:
        report_delays("first start, with nothing cached", measure("desktop", "demo", _RUN_S, home))
        report_first_picture(home)
        for name, (mode, source) in _RUNS.items():
            report_delays(name, measure(mode, source, _RUN_S, home))


if __name__ == "__main__":
    main()
