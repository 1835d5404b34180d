"""`python -m benchmarks.telling [objects | pointing | speed]` prints the figures of telling."""

import argparse
from pathlib import Path

from benchmarks.telling import objects, pointing, speed

PARTS = {"objects": objects.report, "pointing": pointing.report, "speed": speed.report}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="default: all")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    args = parser.parse_args()
    if not (args.data / "objects").is_dir():
        parser.error(f"{args.data} holds no folder of objects")
    for name in [args.part] if args.part else PARTS:
        PARTS[name](args.data)


if __name__ == "__main__":
    main()
