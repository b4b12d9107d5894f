"""Draws programs that look like tariffs, with a random structure and no branch that cannot be taken."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from tvex.authoring import Rng

from .blind_tests import blind_misses, takes_thought
from .programs import COMPARISONS, Program, parse_program

_DEEPEST = 2  # decisions around a decision
_MOST_ATTEMPTS = 5000
_NARROW = 0.6  # the share of conditions that few inputs meet


class Theme(NamedTuple):
    function: str
    result: str
    limits: dict[str, range]  # for each parameter, what it may be compared with


THEMES = (
    Theme("shipping", "fee", {"weight": range(5, 35, 5), "distance": range(20, 90, 10), "items": range(2, 9)}),
    Theme("premium", "rate", {"age": range(20, 75, 5), "claims": range(2, 7), "power": range(40, 130, 10)}),
    Theme("loyalty", "points", {"orders": range(4, 22, 2), "years": range(2, 9), "total": range(20, 100, 10)}),
    Theme("rental", "price", {"days": range(3, 15), "seats": range(2, 8), "miles": range(20, 100, 10)}),
    Theme("cooling", "power", {"temp": range(30, 85, 5), "load": range(20, 90, 10), "fans": range(2, 7)}),
    Theme("priority", "score", {"waiting": range(10, 65, 5), "size": range(4, 34, 4), "retries": range(2, 7)}),
)


def random_program(
    rng: Rng,
    decisions: int,
    *,
    parameters: int = 2,
    loop: bool = False,
    capped: bool = False,
    hidden: bool = False,
    suits: Callable[[Program], bool] = lambda program: True,
) -> list[str]:
    """Draws a program that `suits`, and in which some sample takes each edge.

    With `loop`, one of the decisions is a `while`. With `capped`, a further one limits the result at the end.
    With `hidden`, tests that are chosen blindly miss some of its branches.
    """
    for _ in range(_MOST_ATTEMPTS):
        lines = _Writer(rng, parameters).function(decisions, loop=loop, capped=capped)
        if len(lines) > 7 + 2 * (decisions + capped):
            continue
        program = parse_program(lines)
        used = {name for statement in program.statements.values() for name in statement.uses}
        if not used.issuperset(program.parameters) or (hidden and not _hides_branches(program)):
            continue
        if _takes_every_edge(program) and suits(program):
            return lines
    raise ValueError(f"no program with {decisions} decisions suits")


def random_comparison(rng: Rng, name: str, limits: range) -> str:
    return f"{name} {rng.choice(list(COMPARISONS))} {rng.choice(limits)}"


def _hides_branches(program: Program) -> bool:
    branches = [(each.line, line) for each in program.decisions for line in each.successors]
    return takes_thought(blind_misses(branches, lambda test: program.run(test).edges, len(program.parameters)))


def _takes_every_edge(program: Program) -> bool:
    return len({edge for run in set(program.samples.values()) for edge in run.edges}) == len(program.edges)


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" for line in lines]


class _Writer:
    """Writes one program from the top down."""

    def __init__(self, rng: Rng, parameters: int) -> None:
        self.rng, self.theme = rng, rng.choice(THEMES)
        chosen = rng.sample(self.theme.limits, parameters)
        self.parameters = [name for name in self.theme.limits if name in chosen]
        self.start = rng.integer(15, 60)
        self.amounts = rng.shuffled(range(2, 15))  # Each is used once, so that no two branches do the same.
        self.to_add = self.rng.shuffled(self.parameters)
        self.to_compare: list[str] = []
        self.kinds: list[str] = []
        self.has_changed = False

    def function(self, decisions: int, *, loop: bool, capped: bool) -> list[str]:
        result = self.theme.result
        self.kinds = self.rng.shuffled(["while"] * loop + ["if"] * (decisions - loop))
        body = [f"{result} = {self.start}", *self._decisions(decisions, 0, in_loop=False)]
        if capped:
            cap = 5 * (self.start // 5 + self.rng.integer(2, 6))
            body += [f"if {result} {self.rng.choice(('>', '>='))} {cap}:", f"    {result} = {cap}"]
        return [f"def {self.theme.function}({', '.join(self.parameters)}):", *_indented([*body, f"return {result}"])]

    def _decisions(self, count: int, depth: int, *, in_loop: bool) -> list[str]:
        lines = []
        while count:
            inner = self.rng.integer(0, min(count - 1, 2)) if depth < _DEEPEST else 0
            count -= 1 + inner
            is_loop = self.kinds.pop() == "while"
            lines += self._loop(inner, depth) if is_loop else self._branching(inner, depth, in_loop=in_loop)
        return lines

    def _branching(self, inner: int, depth: int, *, in_loop: bool) -> list[str]:
        has_else = self.rng.chance(0.4)
        first = self.rng.integer(0, inner) if has_else else inner
        lines = [f"if {self._condition()}:", *self._body(first, depth, in_loop=in_loop)]
        return [*lines, "else:", *self._body(inner - first, depth, in_loop=in_loop)] if has_else else lines

    def _loop(self, inner: int, depth: int) -> list[str]:
        name = self._parameter()
        limits = self.theme.limits[name]
        head = f"while {name} {self.rng.choice(('>', '>='))} {self.rng.choice(limits[:3])}:"
        return [head, *self._body(inner, depth, in_loop=True), f"    {name} = {name} - {limits.step}"]

    def _body(self, inner: int, depth: int, *, in_loop: bool) -> list[str]:
        first = [self._update(in_loop=in_loop)] if not inner or self.rng.chance(0.5) else []
        return _indented([*first, *self._decisions(inner, depth + 1, in_loop=in_loop)])

    def _parameter(self) -> str:
        """Returns each parameter once before any comes again."""
        self.to_compare = self.to_compare or self.rng.shuffled(self.parameters)
        return self.to_compare.pop()

    def _condition(self) -> str:
        if self.has_changed and self.rng.chance(0.2):
            return random_comparison(self.rng, self.theme.result, range(self.start + 2, self.start + 12))
        name = self._parameter()
        if self.rng.chance(_NARROW):
            return self._narrow_condition(name)
        return random_comparison(self.rng, name, self.theme.limits[name])

    def _narrow_condition(self, name: str) -> str:
        """Returns a short range, an equation with a constant, or one with another parameter."""
        limits, others = self.theme.limits[name], [each for each in self.parameters if each != name]
        low = self.rng.choice(limits[1:]) + (limits.step if limits.step > 1 else 10)
        if others and self.rng.chance(0.3):
            sign = "+" if limits[-1] >= self.theme.limits[other := self.rng.choice(others)][-1] else "-"
            return f"{name} == {other} {sign} {self.rng.integer(11, 29)}"
        if self.rng.chance(0.3):
            return f"{name} == {low + self.rng.integer(1, 4)}"
        signs = self.rng.choice(("<", "<=")), self.rng.choice(("<", "<="))
        low += self.rng.integer(0, 2)
        return f"{low} {signs[0]} {name} {signs[1]} {low + self.rng.integer(2, 3)}"

    def _update(self, *, in_loop: bool) -> str:
        result, amount = self.theme.result, self.amounts.pop()
        forms = [f"{result} + {amount}"] * 3
        if not in_loop:
            forms += [f"{result} - {amount}", f"2 * {result} - {amount}"]
            forms += [f"{result} + {self.to_add.pop()}"] if self.to_add else []
            forms += [] if self.has_changed else [str(self.start + amount)]
        self.has_changed = True
        return f"{result} = {self.rng.choice(forms)}"
