"""The guide's reference has every public call with its signature, and nothing else."""

import dataclasses
import inspect
import re
from pathlib import Path

from sympy.core.function import UndefinedFunction

from tvex import authoring, figures
from tvex.graph.distributions import Distribution
from tvex.graph.formulas import BookFormula
from tvex.kinds.base import Kind
from tvex.kinds.domains import Domain

GUIDE = (Path(__file__).parents[2] / "docs" / "authoring.md").read_text(encoding="utf-8")
CALLS, _, OTHER_NAMES = GUIDE.partition("\n## Reference\n")[2].partition("\n### Other names\n")
OFFERED = {
    **{name: getattr(authoring, name) for name in authoring._offered},
    **{name: getattr(figures, name) for name in figures.__all__},
}
REACHED = {"BookFormula": BookFormula, "Distribution": Distribution}  # without being imported
# What the grader and the Moodle export ask of single kinds
INTERNAL = {"acceptance", "bands", "digits_needed", "is_near", "passing_results", "to_digits"}


def is_own_call(thing):
    return isinstance(thing, UndefinedFunction) or (
        callable(thing) and thing.__module__.startswith("tvex.")
    )


def signature(call):
    """Returns the parameters as source, without annotations."""
    if isinstance(call, UndefinedFunction):  # SymPy knows no names for its parameters.
        return None
    fields = dataclasses.fields(call) if dataclasses.is_dataclass(call) else ()
    made = {f.name: f.default_factory() for f in fields if callable(f.default_factory)}
    parameters = [
        each.replace(annotation=each.empty, default=made.get(each.name, each.default))
        for each in inspect.signature(call).parameters.values()
        if each.name != "self"
    ]
    return str(inspect.Signature(parameters)).replace("'", '"')


def methods(owner):
    """Yields an author's methods. Those that a kind owes to the grader are left out."""
    bases = [base for base in owner.__mro__[1:] if base not in OFFERED.values()]
    if issubclass(owner, Kind | Domain):
        names = set(vars(owner)) - INTERNAL - {name for base in bases for name in vars(base)}
    else:
        private = [base for base in bases if base.__name__.startswith("_")]
        names = {name for each in (owner, *private) for name in vars(each)}
    for name in names:
        method = getattr(owner, name)
        is_public = name == "__call__" or not name.startswith("_")
        if is_public and (inspect.isfunction(method) or inspect.ismethod(method)):
            yield name, method


def public_calls():
    calls = {name: thing for name, thing in OFFERED.items() if is_own_call(thing)}
    for name, owner in (calls | REACHED).items():
        if inspect.isclass(owner) and not isinstance(owner, UndefinedFunction):
            prefix = "ex" if owner is authoring.Exercise else name
            calls |= {f"{prefix}.{each}": method for each, method in methods(owner)}
    return calls


def test_the_reference_has_the_signature_of_every_public_call_and_no_other():
    rows = re.findall(r"^\| (`.+?`) \| \S.* \|$", CALLS, re.MULTILINE)
    documented = dict(re.findall(r"`([\w.]+)(\(.*?\))`", " ".join(rows)))
    actual = {
        name: signature(call) or documented.get(name) for name, call in public_calls().items()
    }
    assert documented == actual


def test_the_reference_lists_all_other_names():
    rows = re.findall(r"^\| .+? \| (`.+`) \|$", OTHER_NAMES, re.MULTILINE)
    listed = re.findall(r"`(\w+)`", " ".join(rows))
    assert sorted(listed) == sorted(OFFERED.keys() - public_calls().keys())
