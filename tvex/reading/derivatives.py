"""The derivative of a parsed formula, as another parsed formula of bounded size."""

from functools import cache

from tvex.numeric.precision import real
from tvex.reading.errors import UnreadableError
from tvex.reading.formulas import Names, replaced
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node, parse
from tvex.reading.tokens import number, tokenize

MAX_DERIVATIVE_SIZE = 300  # numbers, names and operations

_ZERO, _ONE = number(real(0)).value, number(real(1)).value
# The derivative of each operation by its first operand u, and by its second one v.
_RULES = {
    (name, rule.count(",") + 1): rule.split(",")
    for names, rule in {
        "add": "1, 1",
        "subtract": "1, -1",
        "multiply": "v, u",
        "divide": "1/v, -u/v^2",
        "negate": "-1",
        "raise_to pow": "v*u^(v - 1), u^v*ln(u)",
        "sqrt": "1/(2*sqrt(u))",
        "cbrt": "1/(3*cbrt(u)^2)",
        "exp": "exp(u)",
        "ln log": "1/u",
        "log": "1/(u*ln(v)), -ln(u)/(v*ln(v)^2)",
        "lg": "1/(u*ln(10))",
        "ld": "1/(u*ln(2))",
        "abs": "sgn(u)",
        "sgn ceil floor": "0",
        "min": "(1 - sgn(u - v))/2, (1 + sgn(u - v))/2",
        "max": "(1 + sgn(u - v))/2, (1 - sgn(u - v))/2",
        "Phi": "exp(-u^2/2)/sqrt(2*pi)",
        "erf": "2*exp(-u^2)/sqrt(pi)",
        "sin": "cos(u)",
        "cos": "-sin(u)",
        "tan": "sec(u)^2",
        "cot": "-csc(u)^2",
        "sec": "sec(u)*tan(u)",
        "csc": "-csc(u)*cot(u)",
        "sinh": "cosh(u)",
        "cosh": "sinh(u)",
        "tanh": "sech(u)^2",
        "coth": "-csch(u)^2",
        "sech": "-sech(u)*tanh(u)",
        "csch": "-csch(u)*coth(u)",
        "asin": "1/sqrt(1 - u^2)",
        "acos": "-1/sqrt(1 - u^2)",
        "atan": "1/(1 + u^2)",
        "acot": "-1/(1 + u^2)",
        "asec": "1/sqrt(u^4 - u^2)",
        "acsc": "-1/sqrt(u^4 - u^2)",
        "atan2": "v/(u^2 + v^2), -u/(u^2 + v^2)",
        "asinh": "1/sqrt(u^2 + 1)",
        "acosh": "1/sqrt(u^2 - 1)",
        "atanh acoth": "1/(1 - u^2)",
        "asech": "-1/sqrt(u^2 - u^4)",
        "acsch": "-1/sqrt(u^2 + u^4)",
    }.items()
    for name in names.split()
}
_OPERANDS = Names({"u": (), "v": ()})


def derivative(tree: Node, variable: str) -> Node:
    """Returns the derivative by `variable`. A constant leaves no trace in it, however large.

    Raises `UnreadableError` for the variable in a factorial or the like, and `OverLimitError`.
    """
    return _derivative(tree, variable) or _ZERO


def size(node: Node) -> int:
    """Returns how many numbers, names and operations a formula has."""
    return 1 + sum(map(size, node.operands))


def _derivative(node: Node, variable: str) -> Node | None:
    """None stands for zero."""
    if not node.operands:
        return _ONE if node.operation == "name" and node.value == variable else None
    total = None
    for place, operand in enumerate(node.operands):
        if (inner := _derivative(operand, variable)) and (term := _chained(node, place, inner)):
            total = Node("add", (total, term)) if total else term
    if total and size(total) > MAX_DERIVATIVE_SIZE:
        raise OverLimitError
    return total


def _chained(node: Node, place: int, inner: Node) -> Node | None:
    rules = _RULES.get((node.operation, len(node.operands)))
    if rules is None:
        raise UnreadableError
    if (rule := rules[place].strip()) in ("0", "1", "-1"):
        return {"1": inner, "-1": Node("negate", (inner,))}.get(rule)
    names = (Node("name", (), name) for name in "uv")
    outer = replaced(_parsed(rule), dict(zip(names, node.operands, strict=False)))
    return outer if inner is _ONE else Node("multiply", (outer, inner))


@cache
def _parsed(rule: str) -> Node:
    return parse(tokenize(rule, "en", _OPERANDS.read))
