"""`python -m benchmarks.telling.colours` prints how often the first colour that is said is right."""

import argparse
import json
import re
import time
from pathlib import Path

import cv2
import numpy as np

from app.telling.colour_words import word_colouring
from benchmarks.telling.filming import filmed_tasks
from speech.vocabulary import english_vocabulary
from vision.colour.naming import name_colours


def report(data: Path, verbose: bool = False) -> None:
    folder = data / "tasks/colour"
    labels = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
    right, times_s = [], []
    for name, frame in filmed_tasks(folder):
        began_s = time.process_time()
        said = word_colouring(name_colours(frame), english_vocabulary())
        times_s.append(time.process_time() - began_s)
        start = " ".join(said.lower().split()[: labels[name]["within"]])
        right.append(bool(re.search(labels[name]["right"], start)))
        if verbose or not right[-1]:
            print(name, "right" if right[-1] else "WRONG", said)
    print(f"{sum(right)} of {len(right)} right: {np.mean(right):.3f}. CPU {1000 * np.median(times_s):.0f} ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("-v", "--verbose", action="store_true", help="print the right answers too")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    report(args.data, args.verbose)
