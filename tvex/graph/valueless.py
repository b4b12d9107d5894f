"""Recognises that SymPy was asked, while a file loads, for what needs a quantity's value."""

import linecache
import re
import traceback
from types import FrameType

import sympy

from tvex.graph.remedies import graphs_among
from tvex.graph.symbolic import stand_ins, variables_in


def in_a_function(names: set[str]) -> str:
    """Returns the remedy for a call that got the symbols of the quantities `names`."""
    return (
        f"compute it in a function, which gets the values: `lambda {', '.join(sorted(names))}: …`"
    )


def remedy_for_sympy(error: BaseException) -> str:
    """Returns the remedy of an error that SymPy raised at load time, and nothing for others."""
    steps = list(traceback.walk_tb(error.__traceback__))
    lacking = error.obj if isinstance(error, AttributeError) else None
    if not isinstance(lacking, sympy.Basic | sympy.MatrixBase) and not any(
        frame.f_globals.get("__name__", "").partition(".")[0] == "sympy" for frame, _ in steps
    ):
        return ""
    summaries = traceback.extract_tb(error.__traceback__)
    for (frame, _), summary in reversed(list(zip(steps, summaries, strict=True))):
        if names := _quantities_at(frame, summary):
            return f"SymPy gets only symbols here, so {in_a_function(names)}"
    return "correct this line, or use a function if it needs a quantity's value: `lambda x: …`"


def _quantities_at(frame: FrameType, summary: traceback.FrameSummary) -> set[str]:
    """Those whose symbols the failing call names, directly or in an expression."""
    known = {name for graph in graphs_among(frame.f_globals) for name in graph.quantities}
    if not (known and summary.lineno):
        return set()
    lines = linecache.getlines(summary.filename)[summary.lineno - 1 : summary.end_lineno]
    source = "".join(lines).encode()
    if len(lines) == 1:
        source = source[summary.colno : summary.end_colno]
    scope = {**frame.f_globals, **frame.f_locals}
    used = [
        scope.get(word) for word in re.findall(r"(?<![.\w])\w+", source.decode("utf-8", "ignore"))
    ]
    return {each.name for each in (*variables_in(used), *stand_ins(used))} & known
