"""Plants one slip at a time in every exercise, and counts how it is marked.

python benchmarks/slips.py [--seeds 5] [--failures]
"""

import argparse
import gc
import random
import sys
import time
from pathlib import Path
from typing import Any

from tvex.variants.variant import Variant

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support import slipping

PLANTERS = (
    slipping.misread_givens,
    slipping.changed_formulas,
    slipping.named_mistakes,
    slipping.wrong_steps,
)
GOAL = 0.2  # seconds for an exercise


def slowest(seeds: range) -> None:
    """Times the marking of guesses and of misread givens, each on a new variant.

    Guesses take the whole search, and misread givens its exact part.
    """
    rng = random.Random(2)
    variants = [variant for _, variant in slipping.over_the_course(seeds)]
    timed("every number wrong", [(each, slipping.guesses(each, rng)) for each in variants])
    trials = slipping.planted(slipping.misread_givens, seeds[:1])
    timed("a given misread", [(t.variant, t.typed()) for t in trials if t.is_possible()])


def timed(title: str, cases: list[tuple[Variant, dict[str, Any]]]) -> None:
    times = []
    for variant, typed in cases:
        gc.freeze()  # A collection of all that was loaded is no part of marking.
        start = time.process_time()
        variant.grade(typed, "en")
        times.append((time.process_time() - start, variant.script.id))
    took, exercise = max(times)
    mean = sum(seconds for seconds, _ in times) / len(times)
    print(
        f"{title}: {mean * 1000:.0f} ms an exercise, at most {took * 1000:.0f} ms "
        f"({exercise}), {took / GOAL:.2f} of the goal"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--failures", action="store_true", help="list them")
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    slowest(seeds)
    for planter in PLANTERS:
        counts, failures = slipping.tally(slipping.planted(planter, seeds))
        once, cause = (counts[name] / counts["trials"] for name in ("once", "cause"))
        print(f"{planter.__name__}: {counts['trials']} trials, {once:.1%} once, {cause:.1%} named")
        for trial, is_once, is_named in failures if options.failures else ():
            print(f"    {trial.variant.script.id} {trial.what}: once {is_once}, named {is_named}")
    points, causes = slipping.guessing(range(1, 4 * options.seeds + 1))
    print(f"guesses: {points:.1%} of the points, {causes:.1%} get a cause")


if __name__ == "__main__":
    main()
