"""The unit step, which is 1 where its variable is positive. Laplace transforms bring it along."""

import re
from collections.abc import Callable, Collection

import sympy

from tvex.numeric.functions import Expr

_STEP = (
    r"\\?(?P<name>sigma|[Tt]heta|(?:var)?epsilon|[Hh]eaviside|[σΘθεuH])"
    r" ?(?:\(t\)|\\left\(t\\right\))"
)
_TIMES = r"(?:[*·⋅]|\\cdot|\\,)"
_FACTORS = [
    re.compile(rf"(?:(?<=[\w)}}\]])(?: ?{_TIMES} ?| )|(?<=[\d)}}\]])){_STEP}(?= ?(?:$|[-+]))"),
    re.compile(rf"(?:^|(?<==)|(?<== )){_STEP} ?{_TIMES} ?"),
]


def without_steps(key: Expr, positive: Collection[str]) -> Expr:
    """Returns the key with 1 for the unit step of each `positive` variable."""
    steps = key.atoms(sympy.Heaviside) if positive and isinstance(key, sympy.Basic) else ()
    ones = {step: sympy.S.One for step in steps if str(step.args[0]) in positive}
    return key.xreplace(ones) if ones else key


def without_step_factors(text: str, is_name: Callable[[str], bool]) -> tuple[str, bool]:
    """Drops a factor σ(t), unless its letter names a variable or a constant.

    Also returns whether it was u(t) or H(t), which may be another quantity.
    """
    is_doubtful = False
    for pattern in _FACTORS:
        for found in reversed(list(pattern.finditer(text))):
            if not is_name(found["name"]):
                text = text[: found.start()] + text[found.end() :]
                is_doubtful |= found["name"] in ("u", "H")
    return text, is_doubtful
