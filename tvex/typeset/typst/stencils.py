"""A drawing with holes where Typst drew digits."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import getitem
from typing import NamedTuple

_ROW = "0123456789"
# Digits in a style that is missing here are not found again, and their block is set each time.
SPECIMEN = "\n\n".join(
    style.replace("…", _ROW)
    for style in (
        *("…", "#strong[…]", "#emph[…]", "#typewriter[…]", "#strong(typewriter[…])"),
        *("$…$", '$""_(…)$', '$""_(""_(…))$', "$mono(…)$"),
    )
)

# Brackets in a string are escaped unless they come in pairs. Deeper nests are refused.
_LITERAL = reduce(lambda inner, _: rb"\((?:[^\\()]++|\\.|%b)*+\)" % inner, range(4), b"(?!)")
_FONT_OR_TEXT = re.compile(rb"(/\w+ [\d.]+ Tf|%b|<[0-9A-Fa-f]+>)" % _LITERAL, re.DOTALL)
_GLYPH = 2  # bytes


class Stencil(NamedTuple):
    pattern: bytes  # with %b for each digit
    glyphs: list[dict[int, bytes]]  # for each hole, by the digit's byte
    digits: bytes  # as they were drawn

    def filled(self, digits: bytes) -> bytes:
        return self.pattern % tuple(map(getitem, self.glyphs, digits))


class DigitGlyphs:
    """Learns from the drawing of `SPECIMEN` which glyphs of a run's fonts are digits."""

    def __init__(self, specimen: bytes) -> None:
        self._digits: dict[tuple[bytes, bytes], tuple[int, dict[int, bytes]]] = {}
        self._cut: dict[tuple[bytes, bytes], Stencil] = {}
        drawn: dict[bytes, list[bytes]] = defaultdict(list)
        for font, token in _tokens(specimen):
            drawn[font] += _glyphs(token) if font else []
        for font, glyphs in drawn.items():
            for start in range(0, len(glyphs), len(_ROW)):
                row = dict(zip(_ROW.encode(), glyphs[start:], strict=False))
                if len(set(row.values())) == len(_ROW) and len(glyphs) % len(_ROW) == 0:
                    self._digits |= {(font, glyph): (digit, row) for digit, glyph in row.items()}

    def stencil(self, drawing: bytes) -> Stencil:
        pattern, glyphs, digits = [], [], b""
        for key in _tokens(drawing):
            if not key[0]:
                if b"(" in key[1] or b"\\" in key[1]:  # a string that was not understood
                    return Stencil(b"", [], b"")
                pattern.append(key[1].replace(b"%", b"%%"))
                continue
            if key not in self._cut:
                self._cut[key] = self._of_text(*key)
            text = self._cut[key]
            pattern.append(text.pattern)
            glyphs += text.glyphs
            digits += text.digits
        return Stencil(b"".join(pattern), glyphs, digits)

    def _of_text(self, font: bytes, text: bytes) -> Stencil:
        glyphs = _glyphs(text)
        found = [self._digits[font, glyph] for glyph in glyphs if (font, glyph) in self._digits]
        if not found:
            return Stencil(text.replace(b"%", b"%%"), [], b"")
        pattern = b"".join(b"%b" if (font, glyph) in self._digits else glyph for glyph in glyphs)
        return Stencil(b"<%b>" % pattern, [row for _, row in found], bytes(d for d, _ in found))


def _tokens(drawing: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each string with its font, and all between them with none."""
    font = b""
    for index, token in enumerate(_FONT_OR_TEXT.split(drawing)):
        is_text = index % 2 and not token.startswith(b"/")
        if index % 2 and not is_text:
            font = token.partition(b" ")[0]
        yield font if is_text else b"", token


def _glyphs(text: bytes) -> list[bytes]:
    """A PDF string's glyphs, in hexadecimal."""
    if text.startswith(b"<"):
        codes = bytes.fromhex(text[1:-1].decode())
    else:
        literal = text[1:-1].replace(b"\\\\", b"\\134").replace(b"\\(", b"(").replace(b"\\)", b")")
        codes = codecs.decode(literal, "unicode_escape").encode("latin-1")
    return codes.hex(" ", -_GLYPH).encode().split()
