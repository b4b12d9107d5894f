"""Counts the copiers that copy flags catch, and the honest students that they accuse.

python benchmarks/copying.py [--students 30 300] [--copiers 30]
"""

import argparse
import sys
from pathlib import Path

from tvex.course.course import Course

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.classes import SimulatedClass

SHARES = (1, 0.5, 0.25)  # of a sheet's exercises that are copied


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="+", default=[30, 300])
    parser.add_argument("--copiers", type=int, default=30, help="for each sheet and share")
    options = parser.parse_args()
    sheets = Course().sheet_names
    for size in options.students:
        classes = [SimulatedClass(sheet, size) for sheet in sheets]
        print(f"Classes of {size}, one for each sheet:")
        for share in SHARES:
            caught = sum(each.caught(options.copiers, share) for each in classes)
            copiers = options.copiers * len(sheets)
            print(f"    {share:.0%} copied: {caught} of {copiers} caught", flush=True)
        accused = sum(len(each.accused()) for each in classes)
        print(f"    honest: {accused} of {size * len(sheets)} flagged", flush=True)


if __name__ == "__main__":
    main()
