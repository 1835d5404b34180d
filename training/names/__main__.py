"""`python -m training.names` trains the everyday-names head, and prints how it does on sources left out."""

import argparse
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import torch

from assets import asset_path
from training.names.fit import Examples, fit_head
from training.names.measures import OUTCOMES, choose_bars, is_thing, shares
from training.names.pictures import SCENE_SOURCES, find_pictures
from training.names.summaries import plain_summaries, varied_summaries
from vision.recognition.embedding import Embedder
from vision.recognition.everyday import BARE, Bars, categories
from vision.recognition.head import FILE_NAME, Head, Scale, imagenet_evidence
from vision.recognition.vectors import Vectors

_FORGOTTEN_STEP = 4  # every fourth name is left out of one fit, to see what becomes of unseen classes


def train(data: Path, work: Path, seed: int) -> Head:
    pictures, embedder = find_pictures(data), Embedder()
    labels, parts = np.array([p.category for p in pictures]), np.array([p.part for p in pictures])
    in_scene = np.array([picture.source in SCENE_SOURCES for picture in pictures])
    summaries, shown = varied_summaries(pictures, embedder, work, seed)
    scale = Scale.of(summaries[parts[shown] == "training"])
    evidence = imagenet_evidence(summaries, embedder)
    examples = Examples(scale.standardised(summaries), evidence, labels[shown], in_scene[shown])
    aside = np.nonzero(parts != "training")[0]
    plain = plain_summaries([pictures[index] for index in aside], embedder, work)
    truth, loops, test = labels[aside], in_scene[aside], parts[aside] == "test"
    things = is_thing(truth) & np.isin(truth, labels[parts == "training"])

    def report(title: str, head: Head, rows: Vectors, glimpses: int = 3) -> None:
        found = shares(head.probabilities(plain[rows, :glimpses], embedder), truth[rows], head.bars)
        print(f"{title:44}{rows.sum():5}", *(f"{share:11.3f}" for share in found.values()), flush=True)

    head = fit_head(examples.only(parts[shown] == "training"), scale, Bars(0.5, 0.5, 0.5), seed)
    tuning = things & loops & ~test
    head = replace(head, bars=choose_bars(head.probabilities(plain[tuning, :3], embedder), truth[tuning]))
    print(head.bars, f"\n{'':49}", *(f"{outcome:>11}" for outcome in OUTCOMES))
    report("Tuning: whole photos", head, things & ~loops & ~test)
    report("Tuning: loops", head, tuning)

    untested = parts[shown] != "test"
    head = fit_head(examples.only(untested), scale, head.bars, seed)
    things = is_thing(truth) & np.isin(truth, labels[parts != "test"])
    report("Test: whole photos", head, things & ~loops & test)
    report("Test: loops", head, things & loops & test)
    report("Test: loops, with their surroundings", head, things & loops & test, glimpses=4)
    report("Test: bare surfaces", head, test & (truth == [c.name for c in categories()].index(BARE)))

    forgotten = np.unique(labels[is_thing(labels)])[::_FORGOTTEN_STEP]
    partial = fit_head(
        examples.only((parts[shown] == "training") & ~np.isin(labels[shown], forgotten)),
        scale,
        head.bars,
        seed,
    )
    in_imagenet = np.array([bool(categories()[label].imagenet) for label in truth])
    report("Unseen classes that ImageNet has", partial, np.isin(truth, forgotten) & in_imagenet)
    report("Unseen classes that it lacks", partial, np.isin(truth, forgotten) & ~in_imagenet)
    return fit_head(examples, scale, head.bars, seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--work", type=Path, default=Path("training/work/names"), help="keeps the summaries")
    parser.add_argument("--out", type=Path, default=asset_path(FILE_NAME))
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if not (args.data / "things").is_dir():
        parser.error(f"{args.data} holds no folder of things")
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    args.work.mkdir(parents=True, exist_ok=True)
    train(args.data, args.work, args.seed).save(args.out)


if __name__ == "__main__":
    main()
