"""Time and memory from pixels to a name as the library grows, and whether other threads run meanwhile."""

import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import psutil

from app.library import rows
from app.library.feature_cache import FeatureCache
from app.library.picture_files import StoredView
from app.library.store import Library
from app.telling.identifying import Identifier
from vision.frame import Image
from vision.images import read_image
from vision.reading.reader import TextReader
from vision.recognition.features import Features, describe_view

VIEWS = 10
SIZES = (100, 1000)


def _grow(library: Library, real: Sequence[Sequence[Features]], start: int, stop: int) -> None:
    """Add made-up objects: the features of real ones, each pushed its own way. They have no pictures."""
    random, cache = np.random.default_rng(start), FeatureCache(library.folder)
    unsaved: dict[str, Features] = {}
    with library.database.writing() as db:
        for number in range(start, stop):
            push = random.uniform(0.7, 1.3, real[0][0].summaries.shape[1])
            features = {
                f"views/{number}-{index}.png": replace(view, summaries=view.summaries * push)
                for index, view in enumerate(real[number % len(real)])
            }
            rows.insert_views(db, f"object {number}", None, [StoredView(file, file) for file in features])
            unsaved |= features
            if number % 50 == 49:
                cache.store(unsaved)
                unsaved.clear()


def _cpu_times_s(identifier: Identifier, images: Sequence[Image]) -> list[float]:
    times = []
    for image in images:
        started = time.process_time()
        identifier.look(image)
        times.append(time.process_time() - started)
    return times


def _longest_hold_s(identifier: Identifier, images: Sequence[Image]) -> float:
    """The most CPU time that telling takes between two turns of a thread that asks for one every 2 ms."""
    worker = threading.Thread(target=_cpu_times_s, args=(identifier, images))
    worker.start()
    longest, last = 0.0, time.process_time()
    while worker.is_alive():
        time.sleep(0.002)
        longest, last = max(longest, time.process_time() - last), time.process_time()
    return longest


def _megabytes() -> int:
    return int(psutil.Process().memory_info().rss) >> 20


def report(data: Path) -> None:
    cv2.setNumThreads(1)
    cartons = sorted(path for path in (data / "objects" / "grocery").iterdir() if path.is_dir())[:10]
    files = [sorted(carton.iterdir()) for carton in cartons]
    signs = sorted(data.glob("reading/text/*.jpg"))
    images = [read_image(file) for file in [own[-1] for own in files] + signs]
    with tempfile.TemporaryDirectory() as folder:
        library, before, started = Library(Path(folder)), _megabytes(), time.process_time()
        (identifier := Identifier(library, lambda image: TextReader().read(image))).warm_up()
        print(f"loading the models: {time.process_time() - started:.1f} s")
        started = time.process_time()
        real = [[describe_view(read_image(file)) for file in own[:VIEWS]] for own in files]
        print(f"features of a view: {(time.process_time() - started) / len(files) / VIEWS * 1000:.0f} ms")
        print(f"nothing taught: median {np.median(_cpu_times_s(identifier, images)):.3f} s")
        for start, size in zip((0, *SIZES), SIZES, strict=False):
            _grow(library, real, start, size)
            identifier.warm_up()
            times = _cpu_times_s(identifier, images)
            print(
                f"{size} objects of {VIEWS} views: median {np.median(times):.3f} s, "
                f"slowest {max(times):.2f} s of {len(times)}; {_megabytes() - before} MB held"
            )
        print(f"longest wait of another thread: {_longest_hold_s(identifier, images[::4]) * 1000:.0f} ms")
