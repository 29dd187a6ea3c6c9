"""Holds `change` to its published accuracy, and exits with 1 if any target is missed.

It runs our side of the airborne, registration and site benchmarks, on seeds that can be chosen.
"""

from __future__ import annotations

import argparse
import sys

from benchmarks import harness

PARTS = ("survey_accuracy", "registration", "site_accuracy")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="which benchmarks")
    parser.add_argument("--seeds", nargs="+", default=["1", "2", "3"], help="of the planted change")
    args = parser.parse_args()
    missed = 0
    for part in args.only:
        printed = harness.python(part, "--no-peers", "--seeds", *args.seeds).output
        print(printed, flush=True)
        missed += printed.count(f"| {harness.MISSED} |")
    sys.exit(f"Targets missed: {missed}" if missed else 0)


if __name__ == "__main__":
    main()
