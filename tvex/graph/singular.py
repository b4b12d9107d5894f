"""Tells a singular matrix, which is the draw's fault, from a fault in the author's function."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType, FunctionType
from typing import Any

from sympy.matrices.exceptions import NonInvertibleMatrixError

_SAID = re.compile(
    r"singular|not positive[- ]definite|not invertible|system has no solution|not diagonalizable"
    r"|not linearly independent|rank-deficient|must be full rank",
    re.IGNORECASE,
)
_INVERTING = frozenset({"inv", "solve", "lu_factor", "matrix_power", "LUsolve"})
# The libraries' functions that invert their first argument.
_WATCHED = frozenset({"inv", "solve", "lu_factor", "_inv", "_LUsolve"})
_LIBRARIES = ("numpy.linalg", "scipy.linalg", "sympy.matrices")
_WORST_CONDITION = 1e13


class SingularError(ArithmeticError):
    def __init__(self) -> None:
        super().__init__("a matrix is singular")


def is_singular(error: BaseException) -> bool:
    """Returns whether a library raised `error` for a matrix's values, and not for its shape."""
    if isinstance(error, NonInvertibleMatrixError):
        return True
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    in_library = trace is not None and _in_library(trace.tb_frame)
    is_typed = type(error).__name__ == "LinAlgError"
    return (in_library or is_typed) and bool(_SAID.search(str(error)))


@contextmanager
def refusing_singular(function: Callable[..., Any] | None) -> Iterator[None]:
    """Raises SingularError if the block, which may call `function`, inverts a singular matrix.

    In floats such a matrix mostly gets an inverse without complaint, so those calls are watched.
    """
    matrices: list[Any] = []

    def watch(frame: FrameType, event: str, _: Any) -> None:
        code = frame.f_code
        if event == "call" and code.co_name in _WATCHED and _in_library(frame):
            matrices.append(frame.f_locals.get(code.co_varnames[0]))

    watches = isinstance(function, FunctionType) and _inverts(function) and not sys.getprofile()
    if watches:
        sys.setprofile(watch)
    try:
        yield
    except Exception as error:
        if is_singular(error):
            raise SingularError from error
        raise
    finally:
        if watches:
            sys.setprofile(None)
    if any(map(_is_ill_conditioned, matrices)):
        raise SingularError


@lru_cache(maxsize=4096)
def names_in(code: CodeType) -> frozenset[str]:
    """Returns the global names and the attributes that a function's code mentions."""
    inner = (names_in(each) for each in code.co_consts if isinstance(each, CodeType))
    return frozenset(code.co_names).union(*inner)


@lru_cache(maxsize=4096)
def _inverts(function: FunctionType) -> bool:
    """Whether it, or a function of its own file that it calls, mentions an inverse."""
    seen, waiting = set(), [function]
    while waiting:
        seen.add(each := waiting.pop())
        if _INVERTING & (names := names_in(each.__code__)):
            return True
        used = (each.__globals__.get(name) for name in names)
        own = (f for f in used if isinstance(f, FunctionType) and f.__globals__ is each.__globals__)
        waiting += set(own) - seen
    return False


def _in_library(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith(_LIBRARIES)


def _is_ill_conditioned(matrix: Any) -> bool:
    import numpy as np

    if hasattr(matrix, "atoms") and not any(atom.is_Float for atom in matrix.atoms()):
        return False  # SymPy has decided it exactly.
    try:
        array = np.array(matrix, dtype=complex)
    except (TypeError, ValueError):
        return False
    if array.ndim != 2 or not array.size or not (array.any(0).all() and array.any(1).all()):
        return False
    # Megohms beside picofarads make no matrix singular.
    for axis in (1, 0):
        array = array / np.abs(array).max(axis=axis, keepdims=True)
    return bool(np.isfinite(array).all() and np.linalg.cond(array) > _WORST_CONDITION)
