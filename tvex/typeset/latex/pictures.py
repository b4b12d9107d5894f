"""PDFs, set by Typst, of what pdflatex cannot draw: SVG, and scripts beyond its fonts.

The figures of a run are the pages of one file. Each word is compiled on its own, so that its font
subsets hold nothing of another student's name.
"""

import hashlib
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tvex.errors import TypesetError
from tvex.typeset.source import Source, describe
from tvex.typeset.typst.compiler import CompileError, compile_pdf, forget, image, printable, string

_PAGE = "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
# One and a half em high, the baseline 0.4 em above the foot, as \tvexglyphs expects.
_GLYPHS = (
    '#set text(font: "New Computer Modern", size: 10pt, top-edge: 1.1em, bottom-edge: -0.4em,'
    " dir: ltr, overhang: false)\n"
)
# Translated text is cached, so it carries its pictures' sources rather than registering them.
_PLACEHOLDER = re.compile("\0([0-9a-f]+)\0")


class Album:
    def __init__(self, sources: Sequence[Source]) -> None:
        svgs = _figures(sources)
        self._pages = {svg: page for page, svg in enumerate(svgs, 1)}
        self.files: dict[str, bytes] = {}
        if svgs:
            pages = _as_pages(svgs)
            self._file = _file_name(pages)
            try:
                self.files[self._file] = compile_pdf(pages)
            except CompileError as error:
                raise _blamed(sources) or error from None
            forget()

    def declarations(self, sources: Iterable[Source]) -> str:
        """Returns one line of LaTeX that gives these documents' figures their names."""
        svgs = _figures(sources)
        return "".join(
            rf"\tvexpicture{{{figure(svg)}}}{{{self._pages[svg]}}}{{{self._file}}}" for svg in svgs
        )


def _figures(sources: Iterable[Source]) -> list[str]:
    return list(dict.fromkeys(svg for source in sources for svg in source.figures))


def _as_pages(svgs: Iterable[str]) -> str:
    return _PAGE + "#pagebreak()".join(map(image, svgs))


def _blamed(sources: Sequence[Source]) -> TypesetError | None:
    for source in sources:
        for svg, place in source.figures.items():
            try:
                compile_pdf(_as_pages([svg]))
            except CompileError as error:
                cause = f"the figure cannot be drawn: {error}"
                return TypesetError(describe(source.document, place, cause))
    return None


@lru_cache(maxsize=256)
def figure(svg: str) -> str:
    return f"figure-{_digest(svg)}"


def glyphs(text: str) -> str:
    return rf"\tvexglyphs{{{_placeholder(f'{_PAGE}{_GLYPHS}#{string(printable(text))}')}}}"


def resolve(latex: str, assets: dict[str, bytes]) -> str:
    """Returns the source with file names for its placeholders, and adds the files to `assets`."""

    def file_name(match: re.Match[str]) -> str:
        name, assets[name] = _picture(bytes.fromhex(match[1]).decode())
        return name

    return _PLACEHOLDER.sub(file_name, latex) if "\0" in latex else latex


def _placeholder(source: str) -> str:
    return f"\0{source.encode().hex()}\0"


@lru_cache(maxsize=1024)
def _picture(source: str) -> tuple[str, bytes]:
    return _file_name(source), compile_pdf(source)


def _file_name(source: str) -> str:
    return f"picture-{_digest(source)}.pdf"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
