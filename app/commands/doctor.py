"""`encircle doctor`: checks this machine. The exit status is 1 if anything needs mending."""

import argparse
from dataclasses import asdict

from app.commands.support.printing import print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a JSON line for each check")


def run(args: argparse.Namespace) -> int:
    from app.commands.support.doctor_checks import examine

    status = 0
    for finding in examine():
        status |= not finding.ok
        if args.json:
            print_json(asdict(finding))
        else:
            print(f"{'ok' if finding.ok else 'MEND':5}{finding.check:13}{finding.detail}", flush=True)
    return status
