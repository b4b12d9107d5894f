"""Times whole commands, against a Python that only starts, and one that imports SymPy.

python benchmarks/startup.py [SHEET...]    # the sheets whose decks are timed; by default 2
"""

import subprocess
import sys
import tempfile
import time
from statistics import median

from tvex.typeset.latex.program import obstacle

TVEX = "-m", "tvex"
RUNS = 7
SLOWEST_DECK = 2  # times the sheet and its solution


def once(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start


def seconds(*arguments: str) -> float:
    return median(once(*arguments) for _ in range(RUNS))


def report(name: str, took: float, baseline: tuple[str, float], goal: float | None) -> None:
    of_goal = f", {took / goal:.2f} of the goal of {goal} s" if goal else ""
    print(f"{name}: {took:.2f} s, {took / baseline[1]:.1f} times {baseline[0]}{of_goal}")


def deck_against_sheet(sheet: str, engine: str) -> None:
    """Runs the two in turn, since a shared machine's speed drifts."""
    options = "--sheet", sheet, "--engine", engine
    pairs = [
        (once(*TVEX, "slides", *options), once(*TVEX, "generate", "--original", *options))
        for _ in range(RUNS)
    ]
    took, ratio = median(deck for deck, _ in pairs), median(deck / own for deck, own in pairs)
    print(
        f"slides of sheet {sheet}, {engine}: {took:.2f} s, {ratio:.2f} times the sheet and its "
        f"solution, goal {SLOWEST_DECK}{'   MISSED' * (ratio > SLOWEST_DECK)}",
        flush=True,
    )


def main() -> None:
    bare = "an empty Python", seconds("-c", "pass")
    sympy = "importing SymPy", seconds("-c", "import sympy")
    report("tvex --help", seconds(*TVEX, "--help"), bare, 0.3)
    generate = (*TVEX, "generate", "--sheet", "2", "--seed", "42", "--engine")
    report("sheet 2 and its solution, Typst", seconds(*generate, "typst"), sympy, 3)
    if not obstacle():
        report("sheet 2 and its solution, LaTeX", seconds(*generate, "latex"), sympy, None)
    for sheet in sys.argv[1:] or ["2"]:
        for engine in ["typst"] if obstacle(slides=True) else ["typst", "latex"]:
            deck_against_sheet(sheet, engine)


if __name__ == "__main__":
    main()
