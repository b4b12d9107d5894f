"""Figures as PNG files. Moodle's editors and its HTML cleaning drop an inline SVG."""

import hashlib
from dataclasses import dataclass
from functools import cache, lru_cache

import typst

from tvex.errors import TypesetError
from tvex.typeset.typst.compiler import image

_PIXELS_PER_INCH = 160
# Labels of 9 pt then match Moodle's text.
_SCREEN_PIXELS_PER_INCH = 110
_PNG_WIDTH = slice(16, 20)


@dataclass(frozen=True)
class Picture:
    name: str
    png: bytes
    width: int  # on the screen


@lru_cache(maxsize=32)
def picture(svg: str) -> Picture:
    source = f"#set page(width: auto, height: auto, margin: 2pt, fill: white)\n{image(svg)}"
    try:
        png = _compiler().compile(source.encode(), format="png", ppi=_PIXELS_PER_INCH)
    except typst.TypstError as error:
        raise TypesetError(f"the figure cannot be drawn: {error.message}") from None
    assert isinstance(png, bytes)
    width = int.from_bytes(png[_PNG_WIDTH]) * _SCREEN_PIXELS_PER_INCH // _PIXELS_PER_INCH
    return Picture(f"figure-{hashlib.sha256(png).hexdigest()[:12]}.png", png, width)


@cache
def _compiler() -> typst.Compiler:
    return typst.Compiler()
