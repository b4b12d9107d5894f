"""Times the grader on one core, against SymPy's parser, which only reads a number.

python benchmarks/grading.py
"""

import gc
import random
import time
from collections.abc import Iterator

from sympy.parsing.sympy_parser import parse_expr

from tvex.compose.slots import Slot, slots
from tvex.course.course import Course
from tvex.kinds.number import Number

ANSWERS = 20_000
LENGTHS = (100, 390, 1150, 3900, 100_000)
# Repeated up to each length, these come near the limits of one kind or another.
PIECES = (
    *("9", "1+", "2^", "(", "9!*", "sqrt(2)*", "1,5 h ", "0;", "exp(t)*", "t^t+", "x1 ^ ", "!"),
    *("*", "a,", "G1a/0, ", '{"a"|"b"}"a"', '["a"]', "A -a-> B; ", "1 = ", "ä", " "),
)


def spelled(value: float, unit: str, rng: random.Random) -> str:
    """Returns a typed answer. Half are right, and no two are alike, so no cache helps."""
    value *= rng.uniform(0.999, 1.001) if rng.random() < 0.5 else rng.uniform(0.3, 3)
    mantissa, exponent = f"{value:.6e}".split("e")
    text = rng.choice(
        [
            f"{value:.7g}",
            f"{value:.7g} {unit}",
            f"{mantissa}*10^{int(exponent)}",
            f"x = {mantissa}·10^({int(exponent)}) {unit}",
            f"≈ {value * 3:.7g}/3",
        ]
    )
    return text.replace(".", ",")


def throughput(every_slot: list[Slot]) -> None:
    rng = random.Random(1)
    numeric = [slot for slot in every_slot if isinstance(slot.kind, Number)]
    cases = [
        (slot, spelled(float(slot.variant.key.values[slot.answer.name]), slot.answer.unit, rng))
        for slot in rng.choices(numeric, k=ANSWERS)
    ]
    start = time.process_time()
    for slot, text in cases:
        slot.variant.grade({slot.answer.name: text})
    rate = ANSWERS / (time.process_time() - start)

    own_numbers = [f"{rng.uniform(1, 10):.6f}*10**-3" for _ in range(ANSWERS // 10)]
    start = time.process_time()
    for text in own_numbers:
        parse_expr(text)
    baseline = len(own_numbers) / (time.process_time() - start)
    print(
        f"numeric answers: {rate:,.0f} a second, {rate / baseline:.1f} times what SymPy parses, "
        f"{rate / 5000:.2f} times the goal of 5,000"
    )


def hard_answers(slot: Slot) -> Iterator[str]:
    key = slot.kind.spell(slot.variant.key.values[slot.answer.name], "de")
    right = key if isinstance(key, str) else "; ".join(key)
    yield from (right, right[:-1], right + right, right.replace("1", "2"))
    for piece in PIECES:
        for length in LENGTHS:
            yield piece * (length // len(piece)) + "1"


def slowest(every_slot: list[Slot]) -> None:
    worst: dict[str, tuple[float, str]] = {}
    for slot in every_slot:
        kind = type(slot.kind).__name__
        for text in hard_answers(slot):
            start = time.process_time()
            slot.variant.grade({slot.answer.name: text})
            took = time.process_time() - start
            worst[kind] = max(worst.get(kind, (0, "")), (took, f"{slot.name}: {text[:24]!r}"))
    for kind, (took, case) in sorted(worst.items(), key=lambda entry: entry[1], reverse=True):
        print(f"slowest {kind}: {took * 1000:.0f} ms, {took / 0.1:.2f} of the goal ({case})")


def main() -> None:
    course = Course()
    variants = [course.exercise(name).variant(seed=1) for name in course.exercise_ids]
    every_slot = [slot for variant in variants for slot in slots(variant)]
    # Grammars and Pint load on first use, once in a process.
    for slot in every_slot:
        for text in (*list(hard_answers(slot))[:4], "1 h"):
            slot.variant.grade({slot.answer.name: text})
    gc.freeze()
    throughput(every_slot)
    slowest(every_slot)


if __name__ == "__main__":
    main()
