"""Any text as LaTeX that prints it."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

from pylatex.utils import escape_latex

from tvex.document.symbols import SUBSCRIPTS, SUPERSCRIPTS, SYMBOLS
from tvex.typeset.latex.pictures import glyphs
from tvex.typeset.typst.compiler import printable
from tvex.typeset.widths import slices, unbroken_runs

# What the T1 and TS1 encodings of Latin Modern have.
_NATIVE = frozenset(
    {chr(code) for code in (*range(0x20, 0x7F), *range(0xA0, 0x17F))} - set("\xadĦħĸĿŀŉŦŧ")
) | frozenset("\nȘșȚț–—‘’‚“”„†‡•…‰‹›€™")
# Applied after PyLaTeX, which leaves ligatures and TeX's quotes as they are.
_SPELLED = {
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "<": "{<}",
    ">": "{>}",
    "*": "{*}",
    "\u202f": r"\,",
    "\u2009": r"\,",
    "\u2002": r"\enskip{}",
    "\u2003": r"\quad{}",
    "\u2007": r"\hphantom{0}",
    "\u2010": "{-}",
    "\u2011": r"\mbox{-}",
    "′": r"\ensuremath{{}^\prime}",
    **{small: rf"\textsuperscript{{{c}}}" for c, small in SUPERSCRIPTS.items() if c != "−"},
    **{small: rf"\textsubscript{{{c}}}" for c, small in SUBSCRIPTS.items() if c != "−"},
    "⁻": r"\textsuperscript{\textminus}",
    "₋": r"\textsubscript{\textminus}",
}
_FROM_MATH = {
    char: rf"\ensuremath{{{{{symbol.tex}}}}}"
    for char, symbol in SYMBOLS.items()
    if len(char) == 1 and char not in _NATIVE
}
_TRANSLATION = str.maketrans(_FROM_MATH | _SPELLED)
_KNOWN = _NATIVE.union(_SPELLED, _FROM_MATH)
_GREEK_WORD = re.compile("[Α-ω]{3}")
_RIGHT_TO_LEFT_RUN = re.compile(r".{1,70}(?: |$)|.{70}")
_BREAK = "\\allowbreak%\n{}"


@lru_cache(maxsize=4096)
def latex_text(text: str) -> str:
    return "\\tvexnewline%\n{}".join(map(_line, text.split("\n")))


def _line(line: str) -> str:
    if not _is_foreign(line):
        return _native(line)
    pieces = []
    for backwards, group in groupby(printable(line).split(" "), key=_is_right_to_left):
        if backwards:
            # Such words must be set together, or they would come out in the wrong order.
            runs = _RIGHT_TO_LEFT_RUN.findall(" ".join(group))
            pieces += [glyphs(run.strip()) for run in runs]
        else:
            pieces += [_foreign(word) if _is_foreign(word) else _native(word) for word in group]
    return "\\ ".join(pieces)


def _is_foreign(text: str) -> bool:
    return not _KNOWN.issuperset(text) or bool(_GREEK_WORD.search(text))


def _is_right_to_left(word: str) -> bool:
    return any(unicodedata.bidirectional(char) in ("R", "AL") for char in word)


def _foreign(word: str) -> str:
    return _BREAK.join(map(glyphs, slices(word, 20)))


def _escaped(text: str) -> str:
    # PyLaTeX's caret is an accent, which would not be copied out of the PDF as a caret.
    escaped = str(escape_latex(text)).replace(r"\^{}", r"\textasciicircum{}")
    return escaped.translate(_TRANSLATION)


def _native(text: str) -> str:
    runs = map(_escaped, unbroken_runs(text))
    return re.sub(r"(?<= ) |^ ", r"\\ ", _BREAK.join(runs).replace(",,", "{,}{,}"))
