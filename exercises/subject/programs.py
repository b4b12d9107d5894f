"""Small programs on whole numbers: reading, printing, running, and their control and data flow.

A program is a list of lines of Python: one function of assignments, `if`, `else`, `while` and `return`. Python only
parses it. It runs on the control flow graph that is built here, which can do nothing but calculate.
"""

import ast
import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, pairwise, product
from typing import Any, Literal

from tvex.authoring import Code

MOST_ROUNDS = 200  # of all loops together, in one run
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

_MOST_LINES, _MOST_COLUMNS, _MOST_SAMPLES = 40, 120, 2000
_OPERATORS: dict[type, Callable[[int, int], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}

Inputs = tuple[int, ...]
LinePair = tuple[int, int]
Evaluate = Callable[[Mapping[str, int]], Any]


@dataclass(frozen=True)
class Statement:
    """A node of the control flow graph. `def` and `else:` are none."""

    line: int
    kind: Literal["assign", "if", "while", "return"]
    expression: ast.expr
    evaluate: Evaluate
    defines: str = ""
    then: int = 0  # the next line, for a decision if it is true; 0 for none
    otherwise: int = 0

    @cached_property
    def uses(self) -> frozenset[str]:
        return _names(self.expression)

    @property
    def successors(self) -> list[int]:
        return [line for line in (self.then, self.otherwise) if line]

    @cached_property
    def conditions(self) -> list[ast.Compare]:
        """Returns its comparisons from left to right."""
        found = [node for node in ast.walk(self.expression) if isinstance(node, ast.Compare)]
        return sorted(found, key=lambda node: node.col_offset)


@dataclass(frozen=True)
class Run:
    """What a test does. One that is stopped after `MOST_ROUNDS` has no result and covers nothing."""

    path: tuple[int, ...] = ()
    result: int | None = None

    @cached_property
    def edges(self) -> Counter[LinePair]:
        """Returns how often it takes each edge, in the order in which it first does."""
        return Counter(pairwise(self.path))


class Program:
    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = tuple(lines)
        function = _function(self.lines)
        self.name = function.name
        self.parameters = tuple(parameter.arg for parameter in function.args.args)
        self.statements = {each.line: each for each in _statements(function.body, 0)}
        self.entry = min(self.statements)
        self.decisions = [each for each in self.statements.values() if each.kind in ("if", "while")]
        self.edges = [(each.line, line) for each in self.statements.values() for line in each.successors]

    def listing(self) -> Code:
        """Returns the program with numbered lines."""
        return Code("\n".join(f"{number:>2}  {line}" for number, line in enumerate(self.lines, 1)))

    def call(self, inputs: Sequence[int]) -> str:
        return f"{self.name}({', '.join(map(str, inputs))})"

    def run(self, inputs: Sequence[int]) -> Run:
        return _remembered_run(self, tuple(inputs))

    def run_afresh(self, inputs: Inputs) -> Run:
        variables = dict(zip(self.parameters, inputs, strict=True))
        path, line, rounds = [], self.entry, 0
        while rounds <= MOST_ROUNDS:
            statement = self.statements[line]
            path.append(line)
            value = statement.evaluate(variables)
            if statement.defines:
                variables[statement.defines] = value
                line = statement.then
            elif statement.kind == "return":
                return Run(tuple(path), value)
            else:
                line = statement.then if value else statement.otherwise
                rounds += bool(value) and statement.kind == "while"
        return Run()

    def truth_values(self, decision: Statement, inputs: Sequence[int]) -> str:
        """Returns a bit for each condition of a decision that reads the inputs as they were passed."""
        variables = dict(zip(self.parameters, inputs, strict=True))
        return "".join(str(int(_compiled(condition)(variables))) for condition in decision.conditions)

    @cached_property
    def samples(self) -> dict[Inputs, Run]:
        """Returns the runs of inputs around the program's constants, from which keys are chosen.

        They prove that something can be covered, and never that it cannot.
        """
        inputs = list(islice(product(*map(self._telling_values, self.parameters)), _MOST_SAMPLES))
        for decision in self.decisions:
            for condition in decision.conditions:
                inputs += dict.fromkeys(self._meeting(condition, inputs[:_MOST_SAMPLES]))
        return {each: run for each in inputs if (run := self.run_afresh(each)).path}

    def _meeting(self, condition: ast.Compare, inputs: Sequence[Inputs]) -> Iterator[Inputs]:
        """Yields the inputs, changed so that they meet an equation between parameters such as `x == y + 7`."""
        match condition:
            case ast.Compare(left=ast.Name(id=name), ops=[ast.Eq()], comparators=[ast.BinOp() as other]):
                if _names(condition) <= set(self.parameters):
                    evaluate = _compiled(other)
                    for each in inputs:
                        variables = dict(zip(self.parameters, each, strict=True))
                        yield tuple((variables | {name: evaluate(variables)}).values())

    def _telling_values(self, name: str) -> list[int]:
        reading = [each for each in self.statements.values() if name in each.uses]
        compared = [condition for each in reading for condition in each.conditions if _is_about(condition, name)]
        limits = [limit for condition in compared for limit in _constants(condition)] or [3]
        values = {limit + offset for limit in limits for offset in (-1, 0, 1)}
        for statement in reading:
            if statement.defines == name:  # a loop counts it down
                strides = product(limits, _constants(statement.expression), (1, 2))
                values |= {limit + rounds * stride + 1 for limit, stride, rounds in strides}
            elif statement.defines:
                values.add(2 * max(limits))
        return sorted(values)

    def def_use_pairs(self, variable: str) -> list[LinePair]:
        """Returns each definition with each use that the graph leads to without another definition."""
        pairs = []
        for definition in (each for each in self.statements.values() if each.defines == variable):
            reached, waiting = set(), definition.successors
            while waiting:
                if (line := waiting.pop()) not in reached:
                    reached.add(line)
                    if self.statements[line].defines != variable:
                        waiting += self.statements[line].successors
            pairs += [(definition.line, line) for line in sorted(reached) if variable in self.statements[line].uses]
        return pairs

    def pairs_on(self, run: Run, variable: str) -> set[LinePair]:
        """Returns the def-use pairs that a run covers."""
        pairs, defined_in = set(), 0
        for line in run.path:
            if defined_in and variable in self.statements[line].uses:
                pairs.add((defined_in, line))
            if self.statements[line].defines == variable:
                defined_in = line
        return pairs


def parse_program(lines: Sequence[str]) -> Program:
    """Returns the program of these lines. Raises `ValueError` for Python beyond the small language."""
    return _parsed(tuple(lines))


_parsed = lru_cache(maxsize=128)(Program)
# Follow-through judges the same tests several times.
_remembered_run = lru_cache(maxsize=256)(Program.run_afresh)


def _function(lines: Sequence[str]) -> ast.FunctionDef:
    if len(lines) > _MOST_LINES or any(len(line) > _MOST_COLUMNS or not line.isprintable() for line in lines):
        raise ValueError(f"a program has at most {_MOST_LINES} lines of {_MOST_COLUMNS} printable characters")
    try:
        module = ast.parse("\n".join(lines))
    except SyntaxError as error:
        raise ValueError(f"line {error.lineno} of the program is not Python: {error.msg}") from error
    match module.body:
        case [ast.FunctionDef(body=[*_, ast.Return()]) as function]:
            lines_used = [node.lineno for node in ast.walk(function) if isinstance(node, ast.stmt)]
            if len(set(lines_used)) == len(lines_used):
                return function
    raise ValueError("a program is one function that ends with `return`, and has one statement a line")


def _statements(block: Sequence[ast.stmt], after: int) -> Iterator[Statement]:
    """Yields the statements of a block in the order of their lines. The line `after` follows the block."""
    for node, following in zip(block, [*(node.lineno for node in block[1:]), after], strict=True):
        line = node.lineno
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                yield Statement(line, "assign", value, _compiled(value), name, following)
            case ast.Return(value=ast.expr() as value):
                yield Statement(line, "return", value, _compiled(value))
            case ast.If(test=test, body=body, orelse=orelse):
                otherwise = orelse[0].lineno if orelse else following
                yield Statement(line, "if", test, _compiled(test), "", body[0].lineno, otherwise)
                yield from _statements(body, following)
                yield from _statements(orelse, following) if orelse else ()
            case ast.While(test=test, body=body, orelse=[]):
                yield Statement(line, "while", test, _compiled(test), "", body[0].lineno, following)
                yield from _statements(body, line)
            case _:
                raise ValueError(f"line {line} of the program is no assignment, `if`, `while` or `return`")


def _compiled(node: ast.expr) -> Evaluate:
    """Returns the function that computes an expression from the variables."""
    match node:
        case ast.Constant(value=int(number)):
            return lambda variables: number
        case ast.Name(id=name):
            return operator.itemgetter(name)
        case ast.UnaryOp(op=ast.USub() | ast.Not() as sign, operand=operand):
            inner, negate = _compiled(operand), operator.not_ if isinstance(sign, ast.Not) else operator.neg
            return lambda variables: negate(inner(variables))
        case ast.BoolOp(op=junction, values=values):
            parts, join = list(map(_compiled, values)), all if isinstance(junction, ast.And) else any
            return lambda variables: join(part(variables) for part in parts)
        case ast.Compare(left=left, ops=[op, *ops], comparators=[middle, *rest]) if ops:
            links = ast.Compare(left, [op], [middle]), ast.Compare(middle, ops, rest)
            head, tail = (_compiled(ast.copy_location(link, node)) for link in links)
            return lambda variables: head(variables) and tail(variables)
        case ast.BinOp(op=ast.Mult(), left=left) if not isinstance(left, ast.Constant):
            pass  # A loop could square a number until it fills the memory.
        case ast.BinOp(left=left, op=op, right=right) | ast.Compare(left=left, ops=[op], comparators=[right]):
            if combine := _OPERATORS.get(type(op)):
                first, second = _compiled(left), _compiled(right)
                return lambda variables: combine(first(variables), second(variables))
    raise ValueError(
        f"line {node.lineno} of the program cannot compute `{ast.unparse(node)}`; "
        "use +, -, a constant times a value, comparisons, `and`, `or` and `not`"
    )


def _is_about(condition: ast.Compare, name: str) -> bool:
    return _names(condition) == {name}


def _names(expression: ast.expr) -> frozenset[str]:
    return frozenset(node.id for node in ast.walk(expression) if isinstance(node, ast.Name))


def _constants(expression: ast.expr) -> list[int]:
    nodes = (node for node in ast.walk(expression) if isinstance(node, ast.Constant))
    return [node.value for node in nodes if isinstance(node.value, int)]
