"""Times whole commands, against a Python that only starts, and one that imports SymPy.

python benchmarks/startup.py
"""

import shutil
import subprocess
import sys
import tempfile
import time
from statistics import median

RUNS = 7


def seconds(*arguments: str) -> float:
    timings = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(RUNS):
            start = time.perf_counter()
            subprocess.run(
                [sys.executable, *arguments], cwd=folder, check=True, capture_output=True
            )
            timings.append(time.perf_counter() - start)
    return median(timings)


def report(name: str, took: float, baseline: tuple[str, float], goal: float | None) -> None:
    of_goal = f", {took / goal:.2f} of the goal of {goal} s" if goal else ""
    print(f"{name}: {took:.2f} s, {took / baseline[1]:.1f} times {baseline[0]}{of_goal}")


def main() -> None:
    bare = "an empty Python", seconds("-c", "pass")
    sympy = "importing SymPy", seconds("-c", "import sympy")
    report("tvex --help", seconds("-m", "tvex", "--help"), bare, 0.3)
    generate = ("-m", "tvex", "generate", "--sheet", "2", "--seed", "42", "--engine")
    report("sheet 2 and its solution, Typst", seconds(*generate, "typst"), sympy, 3)
    if shutil.which("pdflatex"):
        report("sheet 2 and its solution, LaTeX", seconds(*generate, "latex"), sympy, None)


if __name__ == "__main__":
    main()
