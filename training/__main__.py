"""Trains the fingertip network from nothing: `python -m training`."""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch

from training.crops import CropMaker, Shares
from training.fit import fit
from training.model import FingertipNet
from training.pictures import all_pictures
from training.split import HELD_OUT
from training.things import DEBIAN_STAMPS
from vision.detectors.fused.network import HeatMapNetwork

_FIRST_SHARES = Shares(real=0.29, pasted=0.37, backdrop=0.08, mined=0.26, lone_finger=0)
_FINAL_SHARES = Shares(real=0.33, pasted=0.27, backdrop=0.05, mined=0.25, lone_finger=0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="the folder of data sets")
    parser.add_argument("--things", type=Path, default=DEBIAN_STAMPS, help="the folder of cut-out things")
    parser.add_argument("--out", type=Path, default=Path("training/work"), help="where the weights go")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--steps", type=int, default=38_000, help="batches without the held-out scenes")
    parser.add_argument("--final-steps", type=int, default=9_000, help="further batches with every scene")
    parser.add_argument("--resume", action="store_true", help="start from the saved first phase")
    args = parser.parse_args()
    if not (args.data / "skin-colours.npz").is_file():
        raise SystemExit(f"{args.data} does not hold the data sets. Give their folder with --data.")
    args.out.mkdir(parents=True, exist_ok=True)

    # One thread keeps the order of sums, and so the weights, the same from run to run.
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.manual_seed(args.seed)
    skin = np.median(np.load(args.data / "skin-colours.npz")["bgr"], axis=1)
    pictures = all_pictures(args.data, args.things, skin, args.seed)
    seen = {kind: [p for p in group if p.scene not in HELD_OUT] for kind, group in pictures.items()}

    net = FingertipNet().to(memory_format=torch.channels_last)
    held_out = args.out / "held-out.onnx"
    if args.resume:
        net.load_state_dict(torch.load(held_out.with_suffix(".pt")))
    else:
        maker = CropMaker(seen, skin, np.random.default_rng([args.seed, 1]), _FIRST_SHARES)
        fit(net, maker, args.steps, 3e-3, held_out)
        torch.save(net.state_dict(), held_out.with_suffix(".pt"))

    maker = CropMaker(pictures, skin, np.random.default_rng([args.seed, 2]), _FINAL_SHARES)
    for _ in range(3):
        maker.mine(HeatMapNetwork(held_out))
    fit(net, maker, args.final_steps, 1.2e-3, args.out / "fingertip.onnx")


if __name__ == "__main__":
    main()
