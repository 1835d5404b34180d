"""`python -m training.colours` fits the rules of colour, and prints how they do on a fifth left out."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from assets import asset_path
from training.colours.examples import Example, make_examples
from training.colours.fit import fit_names, fit_pattern, fit_thing, naming_rows, pattern_row
from vision.colour.naming import FILE_NAME, name_patches
from vision.colour.patches import find_patches
from vision.colour.thing import PATTERN_FILE, THING_FILE, sure_pattern, thing_in_cells
from vision.colour.view import view_of
from vision.networks.perceptron import Perceptron


def report(examples: list[Example], thing: Perceptron, pattern: Perceptron, names: Perceptron) -> None:
    for kind in ("whole", "close", "moved"):
        right, doubted = [], []
        for example in (e for e in examples if e.kind == kind and e.picture.colours):
            shares = thing_in_cells(example.cells.astype(np.float32), thing)
            found = name_patches(find_patches(view_of(example.picture.image), shares), names)
            true = " ".join(example.picture.colours).replace("navy", "blue")
            right.append(str(found.first).split()[-1].replace("navy", "blue") in true)
            doubted.append(found.near is not None)
        print(f"{kind:6}{len(right):4} right {np.mean(right):.3f}, with a second name {np.mean(doubted):.3f}")
    real = [e for e in examples if e.kind in ("whole", "print") and e.picture.pattern]
    said = pattern.probabilities(np.array([pattern_row(example, thing) for example in real]))
    counts = Counter((e.picture.pattern, sure_pattern(row)) for e, row in zip(real, said, strict=True))
    print("(true, said):", dict(counts))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    examples = make_examples(args.data, np.random.default_rng(args.seed))
    random = np.random.default_rng(args.seed)
    fitted, aside = [e for e in examples if e.part], [e for e in examples if not e.part]
    thing = fit_thing(fitted, random)
    rows, allowed = naming_rows(fitted, thing, random)
    report(aside, thing, fit_pattern(fitted, thing), fit_names(rows, allowed))
    more_rows, more_allowed = naming_rows(aside, thing, random, circled=0)
    fit_names(np.vstack([rows, more_rows]), np.vstack([allowed, more_allowed])).save(asset_path(FILE_NAME))
    thing = fit_thing(examples, random)
    thing.save(asset_path(THING_FILE))
    fit_pattern(examples, thing).save(asset_path(PATTERN_FILE))


if __name__ == "__main__":
    main()
