"""Times the slowest answer to each kind beyond plain numbers, on one core.

python -m benchmarks.kinds
"""

import gc
import time
from collections.abc import Iterator
from dataclasses import replace

from sympy.core.cache import clear_cache
from sympy.parsing.sympy_parser import parse_expr

from tests.support.mathematical_answers import QUESTIONS, TYPINGS

GOAL = 0.1  # seconds
LENGTHS = (40, 100, 200, 390, 990, 100_000)
# Repeated up to each length, these come near the limits of one kind or another.
PIECES = (
    *("9", "1+", "2^", "(", "9!*", "1,", "1,5 ", "0;", "1±", "j*", "e^(j1)*", "1∠1°+", "sqrt(2);"),
    *(
        "x+",
        "x^x+",
        "(x+1)",
        "(x+y)^9*",
        "1/(x+1)+",
        "sin(x)*",
        "tan(9x)+",
        "|x|+",
        "x<",
        "x=1 oder ",
    ),
    *("x>1 und ", "[1;2]∪", "(1,2);", "a,", "ab;", "1->2,", "ä", " "),
)
ENDINGS = ("1", "x < 1", "x = y", "x + C")


def hard_answers(typings: list[str]) -> Iterator[str]:
    for typed in typings:
        yield from (typed, typed[:-1], typed + typed, typed.replace("1", "2"))
        # The right value, blown up.
        yield from (f"{typed}{padding * n}" for padding in ("+x-x", "*x/x") for n in (1, 8, 40))
    for piece in PIECES:
        for length in LENGTHS:
            yield from (piece * (length // len(piece)) + ending for ending in ENDINGS)


def seconds(index: int, text: str) -> float:
    """Judges on a key that has not been used before, which is the slower case."""
    kind, target = QUESTIONS[index]
    start = time.process_time()
    kind.judge(text, replace(target), "de")
    return time.process_time() - start


def main() -> None:
    # Grammars and Pint load on first use, once in a process.
    for index, typings in enumerate(TYPINGS):
        for text in (*typings, "1 h"):
            seconds(index, text)
    clear_cache()
    gc.freeze()
    start = time.process_time()
    for number in range(1000):
        parse_expr(f"{number}.5*10**-3")
    baseline = (time.process_time() - start) / 1000
    for index, typings in enumerate(TYPINGS):
        took, text = max((seconds(index, text), text) for text in hard_answers(typings))
        usual = max(seconds(index, typed) for typed in typings)
        kind = type(QUESTIONS[index][0]).__name__
        print(
            f"{kind:<15} {typings[0]:<24} usual {usual * 1000:3.0f} ms, "
            f"slowest {took * 1000:3.0f} ms: {took / GOAL:.2f} of the goal, "
            f"{took / baseline:.0f} numbers parsed by SymPy ({len(text)} × {text[:24]!r})"
        )


if __name__ == "__main__":
    main()
