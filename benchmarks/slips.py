"""Plants one slip at a time in every exercise, and counts how it is marked.

python benchmarks/slips.py [--seeds 5] [--failures]
"""

import argparse
import gc
import random
import sys
import time
from pathlib import Path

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
    """Guesses fit no slip, so each of them takes the whole search. Every variant is new."""
    rng, times = random.Random(2), []
    for _, variant in list(slipping.over_the_course(seeds)):
        gc.freeze()  # A collection of all that was loaded is no part of marking.
        typed = slipping.guesses(variant, rng)
        start = time.process_time()
        variant.grade(typed, "en")
        times.append((time.process_time() - start, variant.script.id))
    took, exercise = max(times)
    mean = sum(seconds for seconds, _ in times) / len(times)
    print(
        f"every number wrong: {mean * 1000:.0f} ms an exercise, at most {took * 1000:.0f} ms "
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
