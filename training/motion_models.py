"""Makes the standing and walking models in assets/motion: `python -m training.motion_models`."""

import argparse
from pathlib import Path

import numpy as np

from trackers.genetic import SearchEffort
from trackers.model_format import motion_to_json
from trackers.replay import Replay
from trackers.tuning import tune_motion
from training.motion_paths import clip_scenes, labelled_paths, with_gait, with_noise

_FOLDER = Path(__file__).resolve().parents[1] / "assets" / "motion"
_NOISES_PX = (0.0, 1.5)  # each path counts once as labelled, and once as a detector would see it


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    random = np.random.default_rng(0)
    labelled = labelled_paths(clip_scenes(parser.parse_args().data)[0])
    standing = [path for noise_px in _NOISES_PX for path in with_noise(labelled, noise_px, random)]
    for name, paths in (("standing", standing), ("walking", with_gait(standing, random))):
        motion = tune_motion(Replay(paths), SearchEffort(), lambda *_: None)
        (_FOLDER / f"{name}.json").write_text(motion_to_json(motion), encoding="utf-8")
        print(name, motion.robust)


if __name__ == "__main__":
    main()
