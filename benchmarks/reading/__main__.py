"""`python -m benchmarks.reading sweep|photos|speed`"""

import argparse
from pathlib import Path

import cv2

from benchmarks.reading import photos, speed, sweep

parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
parser.add_argument("what", choices=("sweep", "photos", "speed"))
parser.add_argument("--data", type=Path, default=Path("../shared/data"))
parser.add_argument("--count", type=int, default=60, help="the sweep's pictures of each kind")
parser.add_argument("--seed", type=int, default=100, help="the reader was tuned on seeds below 100")
parser.add_argument("--kinds", nargs="+", choices=sweep.KINDS, default=list(sweep.KINDS), metavar="KIND")
args = parser.parse_args()
cv2.setNumThreads(1)
if args.what == "sweep":
    sweep.report(args.count, args.seed, args.kinds)
else:
    {"photos": photos, "speed": speed}[args.what].report(args.data)
