"""Points at the author's line."""

import contextlib
import os
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import CodeType

from tvex.errors import AuthorError, TvexError
from tvex.graph.remedies import remedied

_ENGINE = f"{Path(__file__).parents[1]}{os.sep}"
_MEND_FUNCTION = "mend the function, or rule out such givens with ex.require(…)"


def _is_engine(code: CodeType) -> bool:
    filename = code.co_filename
    is_generated = filename == "<string>" and code.co_name == "__init__"  # by `dataclass`
    in_package = filename.startswith(_ENGINE) and not filename.startswith(f"{_ENGINE}exercises")
    return in_package or is_generated or filename == contextlib.__file__


def caller() -> str:
    """Returns the "file:line" of the nearest frame outside the engine."""
    frame = sys._getframe(1)
    while frame.f_back and _is_engine(frame.f_code):
        frame = frame.f_back
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"


def cause_of(error: BaseException) -> str:
    if isinstance(error, ZeroDivisionError):
        return "division by zero"
    text = " ".join(str(error).split())
    plain = type(error) in (ValueError, ArithmeticError, NotImplementedError, AuthorError)
    return text if plain and text else f"{type(error).__name__}: {text}"


def with_remedy(error: BaseException, otherwise: str) -> str:
    """Returns "cause; remedy". `otherwise` is the remedy of an error that has none of its own."""
    cause = remedied(error) or cause_of(error)
    return cause if "; " in cause else f"{cause.rstrip('.')}; {otherwise}"


def blamed(error: BaseException, origin: str, doing: str = "") -> AuthorError:
    """Returns `error` as the author's, at its last line in or beside the file of `origin`."""
    folder = Path(origin.rpartition(":")[0]).parent
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if Path(f.filename).parent == folder and f.filename.endswith(".py")]
    place = f"{own[-1].filename}:{own[-1].lineno}" if own else origin
    remedy = _MEND_FUNCTION if own else "check the values that this line is given"
    return AuthorError(f"{place}: {doing + ': ' if doing else ''}{with_remedy(error, remedy)}")


@contextlib.contextmanager
def blaming(origin: str) -> Iterator[None]:
    """Turns any error that is not one of tvex's into the author's, at `origin`."""
    try:
        yield
    except TvexError:
        raise
    except Exception as error:
        raise blamed(error, origin) from error
