"""Does each value suit what is done with it? A misfit would otherwise fail far from its line."""

from typing import Any

from tvex.errors import AuthorError
from tvex.graph.quantities import Answer
from tvex.graph.rules import ExprRule
from tvex.graph.symbolic import variables_in
from tvex.graph.values import flat
from tvex.kinds.base import Kind, Target
from tvex.marking.key import Key, cell_kind

_LONGEST_VALUE = 40


def check_fit(key: Key) -> None:
    """Raises if a key is not of its kind's sort, or an expression calculates with a word."""
    graph = key.script.graph
    calculated = {
        name
        for step in graph.derived
        if isinstance(step.rule, ExprRule)
        for name in step.rule.inputs
    }
    for given in graph.givens:
        if given.name in calculated and any(
            isinstance(x, str) for x in flat(key.values[given.name])
        ):
            raise AuthorError(
                f"{given.origin}: {given.name} is text, but an expression calculates with it; "
                "write its numbers without quotes"
            )
    for name, answer in graph.answers.items():
        # Only its author knows what an own kind takes.
        is_own = not type(cell_kind(key.kinds[name])).__module__.startswith("tvex.kinds.")
        if not is_own and (fault := _misfit(answer, key.kinds[name], key.values[name])):
            raise AuthorError(f"{answer.origin}: {fault}")


def _misfit(answer: Answer, kind: Kind, value: Any) -> str:
    cell, name = cell_kind(kind), answer.name
    called = type(cell).__name__
    try:
        kind.spell(value, "en")
    except Exception:
        shown = str(value) if not isinstance(value, str) else repr(value)
        shown = shown if len(shown) <= _LONGEST_VALUE else f"{shown[:_LONGEST_VALUE]}…"
        return f"{name} is {shown}, which does not fit kind={called}(…); {_remedy(cell, value)}"
    declared = {each[0] for each in getattr(cell, "variables", ()) if isinstance(each, tuple)}
    free = {symbol.name for symbol in variables_in(value)} - declared
    if free and hasattr(cell, "variables") and not _reads_its_key(kind, value):
        return (
            f"the key of {name} has the variable {min(free)}, which has no domain; write "
            f"kind={called}({min(free)}=Real()), or Positive(), Natural(), Between(a, b)"
        )
    return ""


def _reads_its_key(kind: Kind, value: Any) -> bool:
    try:
        return kind.accepts(value, Target(value))
    except Exception:
        return False


def _remedy(kind: Kind, value: Any) -> str:
    if value is None:
        return "let its function return the result"
    if isinstance(value, str) and kind.scalar:
        return "write an expression without quotes, or choose a kind for text, such as Choice(…)"
    rule = " ".join((type(kind).__doc__ or "").split("\n\n")[0].split())
    return f"change the key or the kind ({rule.rstrip('.')})"
