"""Points at the author's line."""

import contextlib
import os
import sys
import traceback
from pathlib import Path
from types import CodeType

from tvex.errors import AuthorError

_ENGINE = f"{Path(__file__).parents[1]}{os.sep}"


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


def blamed(error: BaseException, origin: str, doing: str = "") -> AuthorError:
    """Returns `error` as the author's, placed at its last line in the file of `origin`."""
    filename = origin.rpartition(":")[0]
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == filename]
    place = f"{filename}:{lines[-1]}" if lines else origin
    return AuthorError(f"{place}: {doing + ': ' if doing else ''}{cause_of(error)}")
