"""The `typst` wheel. It loads the system's fonts only for text that its own cannot show."""

import re
import threading
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from tvex.document.plain import code_point
from tvex.errors import TypesetError

if TYPE_CHECKING:
    import typst

_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"}
# The embedded fonts are known to have these, so most documents need no probe.
_RARE = re.compile(r"[^\x00-\u017fΑ-Ρα-ωΣ-Ωϑϕϱϵ–—‘’‚“”„•…′€→−≈≠≤≥⋅\u202f\u200c\u200d\ufe0f]")
_LINE = re.compile(r"(?:┌─|\bat) [^\n]*?:(\d+):\d+")
_RUNS_REMEMBERED = 10
_known: dict[bool, dict[str, bool]] = {False: {}, True: {}}


class CompileError(TypesetError):
    def __init__(self, message: str, lines: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.lines = lines  # where it happened, then the calls that led there


def string(text: str) -> str:
    for char, escape in _ESCAPES.items():  # on a figure, far faster than str.translate
        text = text.replace(char, escape)
    return f'"{text}"'


def image(svg: str) -> str:
    return f'#image(bytes({string(svg)}), format: "svg")'


def compile_pdf(source: str, data: str = "", assets: Mapping[str, bytes] | None = None) -> bytes:
    """Compiles Typst source to a PDF. It may read the assets, and `data` from data.json."""
    import typst

    system_fonts = not _has_glyphs(sorted(set(_RARE.findall(source + data))), system_fonts=False)
    files: Any = {"main.typ": source.encode(), "data.json": data.encode(), **(assets or {})}
    try:
        pdf = _compiler(system_fonts).compile(files, format="pdf", pdf_tags=False)
    except typst.TypstError as error:
        lines = [int(line) for line in _LINE.findall(error.diagnostic)]
        raise CompileError(error.message, lines) from None
    assert isinstance(pdf, bytes)
    return pdf


def forget() -> None:
    """Frees Typst's cache, which keeps whatever one of its last runs has used."""
    for _ in range(_RUNS_REMEMBERED + 1):
        compile_pdf("")


def printable(text: str) -> str:
    """Returns the text with code points in place of the characters that no font has."""
    rare = sorted(set(_RARE.findall(text)))
    if _has_glyphs(rare, system_fonts=False):
        return text
    return text.translate({ord(char): code_point(char) for char in _without_glyph(rare)})


def _without_glyph(chars: Sequence[str]) -> list[str]:
    if _has_glyphs(chars, system_fonts=True):
        return []
    half = len(chars) // 2
    return _without_glyph(chars[:half]) + _without_glyph(chars[half:]) if half else list(chars)


def _has_glyphs(chars: Sequence[str], system_fonts: bool) -> bool:
    """Typst draws a missing glyph without a word, but refuses to write it into a PDF/A."""
    known = _known[system_fonts]
    if all(char in known for char in chars) or not all(known.get(char, True) for char in chars):
        return all(known.get(char, True) for char in chars)
    import typst

    text = string(" ".join(char for char in chars if char not in known))
    probe = f'#set text(font: "New Computer Modern")\n#{text}'.encode()
    try:
        _compiler(system_fonts).compile(probe, format="pdf", pdf_standards="a-2b", timestamp=0)
    except typst.TypstError:
        if len(chars) == 1:
            known[chars[0]] = False
        return False
    known.update(dict.fromkeys(chars, True))
    return True


def _compiler(system_fonts: bool) -> "typst.Compiler":
    return _compiler_of(threading.get_ident(), system_fonts)


@lru_cache(maxsize=8)
def _compiler_of(thread: int, system_fonts: bool) -> "typst.Compiler":
    """Threads cannot share a compiler. They do share Typst's caches."""
    import typst

    return typst.Compiler(font_paths=_fonts(system_fonts))


@cache
def _fonts(system_fonts: bool) -> "typst.Fonts":
    import typst

    return typst.Fonts(include_system_fonts=system_fonts)
