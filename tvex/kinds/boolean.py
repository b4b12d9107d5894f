"""A Boolean expression, judged by its truth table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import Discrete, Reading, normalized_lines, require
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.logic.boolean import MAX_VARIABLES, Expression, read_boolean
from tvex.logic.boolean_tokens import plain_name
from tvex.logic.problems import Problem
from tvex.reading.limits import OverLimitError
from tvex.text import Lang, Text

NOT_EQUIVALENT = Reason(
    "not-equivalent",
    Verdict.WRONG,
    Text(
        "Für {inputs} ergibt Ihr Ausdruck {typed}, richtig ist {right}.",
        "For {inputs} your expression gives {typed}, but it should give {right}.",
    ),
)
NEGATED = Reason(
    "negated",
    Verdict.WRONG,
    Text(
        "Ihr Ausdruck ist genau die Negation der gesuchten Funktion: "
        "Für {inputs} ergibt er {typed}, richtig ist {right}.",
        "Your expression is exactly the negation of the function asked for: "
        "for {inputs} it gives {typed}, but it should give {right}.",
    ),
    cause=Text("die negierte Funktion angegeben", "gave the negated function"),
)
NOT_SIMPLIFIED = Reason(
    "not-simplified",
    Verdict.PARTIAL,
    Text(
        "Der Ausdruck ist gleichwertig, lässt sich aber vereinfachen: "
        "Er hat {literals} Literale, es geht mit {most}.",
        "The expression is equivalent, but can be simplified: "
        "it has {literals} literals where {most} will do.",
    ),
    cause=Text("nicht zu Ende vereinfacht", "not fully simplified"),
)
_REDUNDANT = replace(
    NOT_SIMPLIFIED,
    message=Text(
        "Der Ausdruck ist gleichwertig, lässt sich aber vereinfachen: "
        "An einer Stelle kann {variable} entfallen, ohne die Funktion zu ändern.",
        "The expression is equivalent, but can be simplified: "
        "in one place, {variable} can be left out without changing the function.",
    ),
)
_CONSTANTS = (Expression("0"), Expression("1"))


def _with_a_constant(expression: Expression) -> Iterator[tuple[str, Expression]]:
    """Each symbol at the leaves, with the expression that has a constant in that one place."""
    if not expression.operands:
        yield from ((expression.symbol, constant) for constant in _CONSTANTS)
    operands = expression.operands
    for place, operand in enumerate(operands):
        for symbol, changed in _with_a_constant(operand):
            yield (
                symbol,
                replace(expression, operands=(*operands[:place], changed, *operands[place + 1 :])),
            )


def _redundant_symbol(expression: Expression, variables: Sequence[str]) -> str | None:
    """A constant inside an expression, or a variable that a constant can replace in one place."""
    if not expression.operands:
        return None
    table = expression.truth_table(variables)
    changes = _with_a_constant(expression)
    return next((name for name, other in changes if other.truth_table(variables) == table), None)


@lru_cache(maxsize=256)
def _key_expression(key: str, variables: tuple[str, ...]) -> Expression:
    try:
        return read_boolean(normalized_lines(key), variables).likely[0]
    except (Problem, OverLimitError) as problem:
        raise AuthorError(f"cannot read the Boolean key {key!r}: {problem}") from None


@dataclass(frozen=True)
class Boolean(Discrete):
    """Asks for a Boolean expression. The key is a string such as "(x1 & x2) | !x3"."""

    variables: Sequence[str]
    max_literals: int | None = None
    irredundant: bool = False  # True if no literal may be one that could be left out

    def __post_init__(self) -> None:
        names = {plain_name(variable) for variable in self.variables}
        require(
            0 < len(names) == len(self.variables) <= MAX_VARIABLES
            and all(name.isidentifier() for name in names),
            f"a Boolean answer needs 1 to {MAX_VARIABLES} names that differ in more than case, "
            f"not {self.variables!r}",
        )

    def _expression(self, value: str) -> Expression:
        return _key_expression(value, tuple(self.variables))

    def true_for(self, value: str) -> list[tuple[int, ...]]:
        """Returns the rows of the truth table in which a key or an answer is one."""
        table = self._expression(value).truth_table(self.variables)
        rows = product((0, 1), repeat=len(self.variables))
        return [bits for number, bits in enumerate(rows) if table >> number & 1]

    def _difference(self, reading: Reading, value: str) -> int:
        typed: Expression = reading.meaning
        right = self._expression(value)
        return typed.truth_table(self.variables) ^ right.truth_table(self.variables)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        found = read_boolean(text := normalized_lines(typed), self.variables)
        others = list(found.far_fetched)
        if "\\ " in text:  # a space in LaTeX, but also the difference of two events
            with suppress(Problem):
                others += read_boolean(text.replace("\\ ", " ∧ ¬"), self.variables).likely
        return [
            Reading(expression.keyboard(), str(expression), expression, far_fetched)
            for far_fetched, expressions in ((False, found.likely), (True, others))
            for expression in expressions
        ]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        difference = self._difference(reading, key)
        if not difference:
            literals = reading.meaning.literals
            if self.max_literals is not None and literals > self.max_literals:
                return NOT_SIMPLIFIED(lang, literals=literals, most=self.max_literals)
            if self.irredundant and (spare := _redundant_symbol(reading.meaning, self.variables)):
                return _REDUNDANT(lang, variable=spare)
            return CORRECT(lang)
        row, count = (difference & -difference).bit_length() - 1, len(self.variables)
        bits = zip(self.variables, f"{row:0{count}b}", strict=True)
        inputs = ", ".join(f"{variable} = {bit}" for variable, bit in bits)
        typed = reading.meaning.truth_table(self.variables) >> row & 1
        reason = NEGATED if difference.bit_count() == 2**count else NOT_EQUIVALENT
        return reason(lang, inputs=inputs, typed=typed, right=1 - typed)

    def stands_for(self, reading: Reading, value: Any) -> bool:
        return not self._difference(reading, value)

    def form(self, key: Any) -> Form:
        hint = Text(
            "Schreiben Sie `und`, `oder`, `nicht`, `xor` oder `&`, `|`, `!`, mit Klammern.",
            "Write `and`, `or`, `not`, `xor` or `&`, `|`, `!`, with brackets.",
        )
        return Line("full", hint=hint)

    def spell(self, value: Any, lang: Lang) -> str:
        return self._expression(value).keyboard()

    def show(self, value: Any, lang: Lang) -> Markup:
        return f"${self._expression(value).tex()}$"

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        key = self.spell(target.key, lang)
        return [f"!({key})", f"({key}) xor ({' & '.join(self.variables)})"]
