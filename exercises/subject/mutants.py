"""Mutants of a program: one line changed, and whether any test can tell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from .programs import COMPARISONS, Program, parse_program

_COMPARISON = re.compile(r"(if|while) (\w+) ([<>]=?) (\d+):")
_OTHER_EDGE = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}


@dataclass(frozen=True)
class Mutant:
    original: Program
    line: int
    text: str  # of the changed line, without its indentation

    @cached_property
    def program(self) -> Program:
        lines = list(self.original.lines)
        lines[self.line - 1] = lines[self.line - 1].replace(self.original_text, self.text)
        return parse_program(lines)

    @property
    def original_text(self) -> str:
        return self.original.lines[self.line - 1].strip()

    def is_killed_by(self, inputs: Sequence[int]) -> bool:
        return self.program.run(inputs).result != self.original.run(inputs).result

    @property
    def disputed(self) -> list[int] | None:
        """Returns the values that a shifted comparison decides differently, or None for another change."""
        old, new = _COMPARISON.fullmatch(self.original_text), _COMPARISON.fullmatch(self.text)
        if not (old and new and old.group(1, 2) == new.group(1, 2) and old[3][0] == new[3][0]):
            return None
        limits = int(old[4]), int(new[4])
        if abs(limits[0] - limits[1]) > 2:
            return None
        between = range(min(limits), max(limits) + 1)
        return [x for x in between if COMPARISONS[old[3]](x, limits[0]) != COMPARISONS[new[3]](x, limits[1])]

    @property
    def is_equivalent(self) -> bool:
        """Returns whether it is proved to return the same for all whole numbers. False proves nothing.

        Either its comparison means the same, or it differs for the one value at which the branch changes nothing.
        """
        disputed, decision = self.disputed, self.original.statements[self.line]
        if not disputed:
            return disputed is not None
        branch, (variable,) = self.original.statements[decision.then], decision.uses
        assigns_it = self.original.lines[branch.line - 1].strip() == f"{variable} = {disputed[0]}"
        return len(disputed) == 1 and assigns_it and branch.then == decision.otherwise


def mutants_of(program: Program) -> list[Mutant]:
    """Returns the mutants with another comparison, arithmetic operator or constant."""
    return [
        Mutant(program, line, text) for line in program.statements for text in _changes(program.lines[line - 1].strip())
    ]


def _changes(text: str) -> Iterator[str]:
    if found := _COMPARISON.fullmatch(text):
        keyword, name, sign, limit = found[1], found[2], found[3], int(found[4])
        shifted = [(each, limit + offset) for each in (sign, _OTHER_EDGE[sign]) for offset in (-1, 0, 1)]
        for other in (*shifted, (_OPPOSITE[sign], limit), ("==", limit)):
            if other != (sign, limit):
                yield f"{keyword} {name} {other[0]} {other[1]}:"
        return
    for old, new in ((" + ", " - "), (" - ", " + "), (" * ", " + ")):
        if old in text:
            yield text.replace(old, new, 1)
    if constant := re.search(r"\b\d+$", text):
        yield f"{text[: constant.start()]}{int(constant[0]) + 1}"
