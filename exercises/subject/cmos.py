"""A CMOS gate that computes the negated OR of AND terms, with one p-transistor cut.

Each term is a series of n-transistors to ground, and a parallel group of p-transistors; the groups
lie in series between the supply and the output. Patterns name the highest input first.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import product

from tvex.authoring import Rng, Text

_MAX_INPUTS = 16
# Sizes of the terms, for gates of 4 to 7 inputs that are at most six transistors high.
_SHAPES = (
    (1, 3), (2, 2), (1, 1, 2), (2, 3), (1, 4), (1, 1, 3), (1, 2, 2), (1, 1, 1, 2), (3, 3), (2, 4),
    (1, 2, 3), (2, 2, 2), (1, 1, 2, 2), (3, 4), (1, 3, 3), (2, 2, 3), (1, 2, 2, 2),
)  # fmt: skip


def random_terms(rng: Rng) -> list[list[int]]:
    sizes = rng.shuffled(rng.choice(_SHAPES))
    numbers = iter(rng.shuffled(range(1, sum(sizes) + 1)))
    return [sorted(next(numbers) for _ in range(size)) for size in sizes]


class OpenGate:
    """If `open_input` drives several p-transistors, the one in its first term is cut."""

    def __init__(self, terms: Sequence[Sequence[int]], open_input: int) -> None:
        if not all(isinstance(term, Sequence) and term for term in terms):
            raise ValueError("each term must be a list of input numbers")
        self.terms = tuple(tuple(dict.fromkeys(term)) for term in terms)
        self.open_input = open_input
        self.inputs = sorted({number for term in terms for number in term}, reverse=True)
        if len(self.inputs) > _MAX_INPUTS or not all(isinstance(n, int) and n >= 0 for n in self.inputs):
            raise ValueError(f"a gate has at most {_MAX_INPUTS} inputs, with whole numbers from 0 up")
        if open_input not in self.inputs:
            raise ValueError(f"open_input {open_input} occurs in none of the terms")
        self.open_group = next(place for place, term in enumerate(self.terms) if open_input in term)
        self.partners = [number for number in self.terms[self.open_group] if number != open_input]
        self.variables = [f"x{number}" for number in self.inputs]
        if not self.second_patterns:
            raise ValueError("the cut transistor is redundant, so no pair detects the fault")

    def expression(self) -> str:
        return "!(" + " | ".join("(" + " & ".join(f"x{n}" for n in term) + ")" for term in self.terms) + ")"

    def pulls_low(self, pattern: str) -> bool:
        high = self._high(pattern)
        return any(high.issuperset(term) for term in self.terms)

    def is_bypassed(self, pattern: str) -> bool:
        """Returns whether a p-transistor in parallel to the cut one conducts."""
        return not self._high(pattern).issuperset(self.partners)

    def needs_cut_one(self, bits: Sequence[int]) -> bool:
        """Returns whether the cut transistor is the only one of its group that these inputs switch on."""
        pattern = "".join(map(str, bits))
        return self.open_input not in self._high(pattern) and not self.is_bypassed(pattern)

    @cached_property
    def patterns(self) -> list[str]:
        return ["".join(bits) for bits in product("01", repeat=len(self.inputs))]

    @cached_property
    def first_patterns(self) -> list[str]:
        return [pattern for pattern in self.patterns if self.pulls_low(pattern)]

    @cached_property
    def second_patterns(self) -> list[str]:
        return [pattern for pattern in self.patterns if not self.pulls_low(pattern) and not self.is_bypassed(pattern)]

    def example_pair(self) -> list[str]:
        shortest = min(self.terms, key=len)
        return ["".join("1" if number in shortest else "*" for number in self.inputs), self.second_patterns[0]]

    def objection(self, pair: Sequence[str]) -> Text | None:
        """Returns why a pair of patterns does not detect the fault, or None if it does."""
        first, second = pair
        if not self.pulls_low(first):
            return Text(
                "Das erste Muster zieht den Ausgang nicht auf 0.", "The first pattern does not pull the output to 0."
            )
        if self.pulls_low(second):
            return Text(
                "Beim zweiten Muster bleibt der Ausgang auch ohne Fehler 0.",
                "With the second pattern, the output stays 0 even without the fault.",
            )
        if self.is_bypassed(second):
            return Text(
                "Beim zweiten Muster lädt ein paralleler p-Transistor den Ausgang auf und verdeckt den Fehler.",
                "With the second pattern, a parallel p-transistor charges the output and hides the fault.",
            )
        return None

    def _high(self, pattern: str) -> set[int]:
        return {number for number, bit in zip(self.inputs, pattern, strict=True) if bit == "1"}
