"""Small PDFs, set by Typst, of what pdflatex cannot draw: SVG, and scripts beyond its fonts.

Each is compiled on its own, so that its font subsets hold nothing of another student's name.
"""

import hashlib
import re
from functools import lru_cache

from tvex.errors import TypesetError
from tvex.typeset.typst.compiler import CompileError, compile_pdf, printable, string

_PAGE = "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
# One and a half em high, the baseline 0.4 em above the foot, as \tvexglyphs expects.
_GLYPHS = (
    '#set text(font: "New Computer Modern", size: 10pt, top-edge: 1.1em, bottom-edge: -0.4em,'
    " dir: ltr, overhang: false)\n"
)
# Translated text is cached, so it carries its pictures' sources rather than registering them.
_PLACEHOLDER = re.compile("\0([0-9a-f]+)\0")


def figure(svg: str) -> str:
    source = f'{_PAGE}#image(bytes({string(svg)}), format: "svg")'
    try:
        _picture(source)
    except CompileError as error:
        raise TypesetError(f"the figure cannot be drawn: {error}") from None
    return _placeholder(source)


def glyphs(text: str) -> str:
    return rf"\tvexglyphs{{{_placeholder(f'{_PAGE}{_GLYPHS}#{string(printable(text))}')}}}"


def resolve(latex: str, assets: dict[str, bytes]) -> str:
    """The source with file names in place of the placeholders. The files are added to `assets`."""

    def file_name(match: re.Match[str]) -> str:
        name, assets[name] = _picture(bytes.fromhex(match[1]).decode())
        return name

    return _PLACEHOLDER.sub(file_name, latex)


def _placeholder(source: str) -> str:
    return f"\0{source.encode().hex()}\0"


@lru_cache(maxsize=1024)
def _picture(source: str) -> tuple[str, bytes]:
    return f"picture-{hashlib.sha256(source.encode()).hexdigest()[:16]}.pdf", compile_pdf(source)
