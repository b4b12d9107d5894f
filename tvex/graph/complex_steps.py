"""Which steps calculate with complex numbers."""

from functools import lru_cache

import sympy

from tvex.graph.quantities import Derived
from tvex.graph.rules import ExprRule


def takes_complex(step: Derived) -> bool:
    """Returns whether the step's kind is declared to take a complex value."""
    return getattr(step.kind, "takes_complex", False)


@lru_cache(maxsize=4096)
def is_complex_step(step: Derived) -> bool:
    """Returns whether the step takes a complex value, or its formula shows that it meets one."""
    signs = (sympy.I, sympy.re, sympy.im, sympy.arg, sympy.conjugate)
    return takes_complex(step) or (isinstance(step.rule, ExprRule) and step.rule.expr.has(*signs))
