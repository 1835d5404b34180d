"""The cost of an answer: beside RapidOCR's own pipeline, for a thing with no text, and for a page."""

import os
import tempfile
import textwrap
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

import numpy as np
import psutil

from app.library.store import Library
from app.telling.teller import Teller
from benchmarks.reading import drawing
from benchmarks.reading.photos import text_free
from vision.frame import Image
from vision.images import read_image, shrunk_to
from vision.networks.runtime import private_onnxruntime

_SENTENCES = (
    "We have now looked at the form that you sent us in the spring.",
    "Your next payment of £{n}.50 is due on {n} October.",
    "If anything here is wrong, please tell us within {n} days.",
    "You can ask for this letter in large print or on tape.",
    "The office in Harbour Street is shut while its roof is mended.",
)
_A4_PX, _TYPE_PX, _LINES = (1240, 1754), 23, 48  # 11 points at 150 dots to the inch


def _page() -> tuple[Image, str]:
    random = Random(0)
    prose = " ".join(random.choice(_SENTENCES).format(n=random.randint(2, 28)) for _ in range(100))
    lines = textwrap.wrap(prose, 84)[:_LINES]
    pieces = [(line, 110, 130 + 32 * row, _TYPE_PX) for row, line in enumerate(lines)]
    return drawing.turned(drawing.placed(pieces, _A4_PX, drawing.SERIF), 2), " ".join(lines)


def _time_page(teller: Teller, image: Image, truth: str) -> None:
    openings: list[float] = []
    start = time.process_time()
    answer = teller.tell_offline(image, on_opening=lambda _: openings.append(time.process_time() - start))
    right = "all right" if truth in answer.say else f"{len(answer.say)} characters for {len(truth)}"
    print(
        f"a page {len(image)} px high: first sentence in {openings[0]:.2f} s,",
        f"all in {time.process_time() - start:.1f} s, {right}, unread {answer.unread}",
    )


def _cpu_s() -> float:
    """This process's CPU time on all its threads, and that of the Tesseract runs that it waited for."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _cost_s(work: Callable[[Image], object], image: Image) -> tuple[float, float]:
    """CPU time, and time by the clock."""
    cpu_s, clock_s = _cpu_s(), time.perf_counter()
    work(image)
    return _cpu_s() - cpu_s, time.perf_counter() - clock_s


def beside_rapidocr(teller: Teller, data: Path, every: int = 1) -> None:
    """The two take turns at each picture, so that other work on the machine slows both alike."""
    private_onnxruntime()
    from rapidocr import RapidOCR

    one_thread = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    theirs = RapidOCR(params={**one_thread, "Global.log_level": "error"})
    theirs(drawing.printed("Ready"))
    for task in ("total", "expiry"):
        files = sorted((data / "tasks" / task).glob("*.jpg"))
        images = map(read_image, files[::every])
        costs = np.array([[_cost_s(work, image) for work in (teller.tell, theirs)] for image in images])
        (our_cpu_s, our_clock_s), (their_cpu_s, _) = costs.mean(axis=0)
        print(
            f"{len(costs)} of tasks/{task}: {our_cpu_s / their_cpu_s:.2f} times RapidOCR's CPU",
            f"({our_cpu_s:.2f} s to {their_cpu_s:.2f} s); by the clock {our_clock_s:.2f} s",
        )


def report(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        teller = Teller(Library(Path(folder)))
        teller.warm_up()
        beside_rapidocr(teller, data)
        times = []
        for file in text_free(data)[::3]:
            image, start = read_image(file), time.process_time()
            teller.tell_offline(image)
            times.append(time.process_time() - start)
        median, slow = np.percentile(times, (50, 90))
        print(f"{len(times)} text-free photos: median {median:.3f} s, 90th percentile {slow:.3f} s")
        page, truth = _page()
        for height_px in (len(page), 1080):
            _time_page(teller, drawing.photographed(shrunk_to(page, height_px), blur_px=0.6), truth)
        print(f"memory held: {psutil.Process().memory_info().rss / 1e6:.0f} MB")
