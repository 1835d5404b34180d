"""Prints the figures of docs/figures/filters.md."""

import argparse
from pathlib import Path

from benchmarks.filters import cost, identities, prediction, switching, wang

PARTS = {
    "prediction": prediction.report,
    "wang": wang.report,
    "identities": identities.report,
    "switching": switching.report,
    "cost": cost.report,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    args = parser.parse_args()
    for name in [args.only] if args.only else PARTS:
        print(f"\n## {name}")
        PARTS[name](args.data)


main()
