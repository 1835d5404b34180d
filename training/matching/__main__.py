"""`python -m training.matching` makes the bank, fits the rule, and prints each source's held-out figures."""

import argparse
import json
import pickle
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

import cv2
import numpy as np

from assets import asset_path
from training.matching.bank import fit_sorts, summarise_things
from training.matching.fit import fit_rule, shares
from training.matching.sets import MEASURE_ONLY, find_items, pictures_in_sets
from training.matching.trials import Trial, describe, draw_trials
from vision.recognition import bank, matching
from vision.recognition.features import RECIPE

Kept = TypeVar("Kept")


def _kept(file: Path, make: Callable[[], Kept]) -> Kept:
    if not file.exists():
        file.write_bytes(pickle.dumps(make()))
    return pickle.loads(file.read_bytes())


def _report(trials: Sequence[Trial], fitted: Sequence[Trial]) -> None:
    sources = {trial.source for trial in trials}
    rules = {source: fit_rule([t for t in fitted if t.source != source]) for source in sources}
    rows = defaultdict(list)
    for trial in trials:
        rule = rules[trial.source]
        match = rule.decide({name: rule.likeness(cues) for name, cues in trial.cues.items()})
        rows[trial.one_view, trial.size, trial.source].append((trial, match))
    print(f"{'views things source':24} right  wrong  untaught refused, and those of a taught kind")
    for (one_view, size, source), own in sorted(rows.items()):
        akin = [not (match and match.sure) for trial, match in own if trial.akin and not trial.truth]
        figures = [
            *shares([(trial.truth, match) for trial, match in own]),
            *([np.mean(akin)] if akin else []),
        ]
        print(
            f"{'one' if one_view else 'all':6}{size:<7}{source:10}", *(f"{share:6.2f}" for share in figures)
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument(
        "--work", type=Path, default=Path("training/work/matching"), help="keeps the features"
    )
    parser.add_argument("--out", type=Path, default=asset_path(matching.FILE_NAME))
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if not (args.data / "objects").is_dir():
        parser.error(f"{args.data} holds no folder of objects")
    cv2.setNumThreads(1)
    args.work.mkdir(parents=True, exist_ok=True)
    data, seed, suffix = args.data, args.seed, f"{RECIPE}-{args.seed}.pickle"
    things = _kept(
        args.work / f"things-{suffix}", lambda: summarise_things(data, pictures_in_sets(data), seed)
    )
    # The cues are measured against the shipped bank, so it is written in place, and first.
    bank.save_bank(fit_sorts(*things, seed), asset_path(bank.FILE_NAME))
    trials = list(
        draw_trials(_kept(args.work / f"sets-{suffix}", lambda: describe(find_items(data, seed))), seed)
    )
    fitted = [trial for trial in trials if trial.group not in MEASURE_ONLY]
    _report(trials, fitted)
    args.out.write_text(json.dumps(asdict(fit_rule(fitted)), indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
