"""`python -m training.matching` fits the matching rule, and prints how it does on each set when left out."""

import argparse
import json
import pickle
from collections import defaultdict
from dataclasses import asdict
from pathlib import Path

import cv2

from assets import asset_path
from training.matching.fit import fit_rule, shares
from training.matching.sets import MEASURE_ONLY, find_items
from training.matching.trials import Described, draw_trials
from vision.recognition.features import RECIPE, describe_query, describe_view, summarise
from vision.recognition.matching import FILE_NAME


def _described(data: Path, work: Path, seed: int) -> list[Described]:
    file = work / f"objects-{RECIPE}-{seed}.pickle"
    if not file.exists():
        items = [
            Described(
                item.group,
                item.name,
                [describe_view(image) for image in item.taught],
                [describe_query(image, summarise(image)) for image in item.asked],
            )
            for item in find_items(data, seed)
        ]
        file.write_bytes(pickle.dumps(items))
    return pickle.loads(file.read_bytes())


def _source(group: str) -> str:
    return group.removeprefix("many ")  # the two sets of cartons share a source, and are left out together


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument(
        "--work", type=Path, default=Path("training/work/matching"), help="keeps the features"
    )
    parser.add_argument("--out", type=Path, default=asset_path(FILE_NAME))
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if not (args.data / "objects").is_dir():
        parser.error(f"{args.data} holds no folder of objects")
    cv2.setNumThreads(1)
    args.work.mkdir(parents=True, exist_ok=True)
    trials = list(draw_trials(_described(args.data, args.work, args.seed), args.seed))
    fitted = [trial for trial in trials if trial.group not in MEASURE_ONLY]
    sources = sorted({_source(trial.group) for trial in trials})
    rules = {source: fit_rule([t for t in fitted if _source(t.group) != source]) for source in sources}
    answers = defaultdict(list)
    for trial in trials:
        rule = rules[_source(trial.group)]
        match = rule.decide({name: rule.likeness(cues) for name, cues in trial.cues.items()})
        answers[trial.regime, "many" if trial.regime == "large library" else trial.group].append(
            (trial.truth, match)
        )
    print(f"{'':30}  right  wrong  untaught refused")
    for (regime, group), own in sorted(answers.items()):
        print(f"{regime:15}{group:15}", *(f"{share:6.2f}" for share in shares(own)))
    args.out.write_text(json.dumps(asdict(fit_rule(fitted)), indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
