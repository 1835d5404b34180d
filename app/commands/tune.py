"""`encircle tune`: searches for a motion model that suits recorded paths, and saves it."""

import argparse

from app.commands.support.printing import print_json, print_message
from app.commands.support.trajectory_options import add_trajectory_arguments, number_between, table_hints


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_trajectory_arguments(parser)
    parser.add_argument(
        "--save",
        default="default",
        metavar="NAME",
        help="a name for --motion, or a .json file (default: default, which the application loads by itself)",
    )
    group = parser.add_argument_group("the search")
    for option, lowest, default, meaning in (
        ("--seed", 0, 0, "the same seed and paths give the same model"),
        ("--population", 4, 100, "candidates in a generation"),
        ("--generations", 1, 100, "the most generations"),
        ("--patience", 1, 30, "stop after this many generations with no gain"),
    ):
        group.add_argument(
            option,
            type=number_between(int, lowest, 2**32 if option == "--seed" else 100_000),
            default=default,
            metavar="N",
            help=f"{meaning} (default: {default})",
        )
    group.add_argument(
        "--goal",
        type=number_between(float, 0, 100),
        metavar="PERCENT",
        help="stop once MSE is this much below that of the paper's Kalman filter",
    )
    group.add_argument(
        "--form",
        choices=("per-axis", "paper"),
        default="per-axis",
        help="perturb x and y alike and apart (default), or together as the paper does",
    )


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from app.storage.motion_models import DEFAULT_MOTION, path_for_saving, save_motion_model
    from app.trajectories.reading import read_trajectories
    from trackers.genetic import Generation, SearchEffort
    from trackers.replay import Replay
    from trackers.tuning import SEARCHES, training_paths, tune_motion
    from trackers.whiteness import whiteness

    path_for_saving(args.save)  # refuse before the wait, not after it
    paths = read_trajectories(args.paths, table_hints(args), print_message)
    replay = Replay(training_paths(paths, args.seed))
    steps = sum(len(path.t) - 1 for path in paths)
    print_message(f"Tuning on {replay.steps.sum():,} of {steps:,} steps. Choosing Q and R by Mehra's test.")
    goal = None if args.goal is None else args.goal / 100
    effort = SearchEffort(args.population, args.generations, args.patience, goal, args.seed)
    gains: dict[str, float] = {}
    with tqdm(total=len(SEARCHES) * effort.generations, unit="generation", leave=False, disable=None) as bar:

        def progress(name: str, generation: Generation) -> None:
            if name not in gains:
                bar.update(len(gains) * effort.generations - bar.n)  # the last search may have ended early
            if bar.disable and f"{gains.get(name, -1):.1%}" != f"{generation.fitness:.1%}":
                print_message(f"{name}: gain {generation.fitness:.1%}")
            gains[name] = generation.fitness
            bar.set_description(f"{name}: gain {generation.fitness:.1%}", refresh=False)
            bar.update()

        motion = tune_motion(replay, effort, progress, per_axis=args.form == "per-axis")
    file = save_motion_model(args.save, motion)
    test = whiteness(replay, motion.kalman)
    print_json(
        {
            "model": str(file),
            "gain": {name: round(value, 4) for name, value in gains.items()},
            "outside_band": round(test.outside, 4),
            "white": test.white,
        }
    )
    use = (
        "The application now uses it; delete it to go back"
        if args.save == DEFAULT_MOTION
        else "Use it with --motion"
    )
    print_message(f"Saved {file}. {use}. Check it on other paths with `encircle compare`.")
    return 0
