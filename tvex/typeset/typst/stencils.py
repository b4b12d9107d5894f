"""A drawing with holes where Typst drew digits."""

import codecs
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, reduce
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
_TEXT_OBJECT = re.compile(rb"(\nBT[^\n]*(?:\n(?!ET)[^\n]*)*)")  # no string holds a line break
_GLYPH = 2  # bytes


class Stencil(NamedTuple):
    pattern: bytes  # with %b for each digit
    glyphs: list[dict[int, bytes]]  # for each hole, by the digit's byte
    digits: bytes  # as they were drawn

    def filled(self, digits: bytes) -> bytes:
        return self.pattern % tuple(map(getitem, self.glyphs, digits))


class _UnreadableError(Exception):
    pass


class DigitGlyphs:
    """Learns from the drawing of `SPECIMEN` which glyphs of a run's fonts are digits."""

    def __init__(self, specimen: bytes) -> None:
        self._digits: dict[tuple[bytes, bytes], tuple[int, dict[int, bytes]]] = {}
        self._of_object, self._of_token = cache(self._cut_object), cache(self._cut_token)
        drawn: dict[bytes, list[bytes]] = defaultdict(list)
        for font, token in _tokens(specimen):
            drawn[font] += _glyphs(token) if font else []
        for font, glyphs in drawn.items():
            for start in range(0, len(glyphs), len(_ROW)):
                row = dict(zip(_ROW.encode(), glyphs[start:], strict=False))
                if len(set(row.values())) == len(_ROW) and len(glyphs) % len(_ROW) == 0:
                    self._digits |= {(font, glyph): (digit, row) for digit, glyph in row.items()}

    def stencil(self, drawing: bytes) -> Stencil:
        """It has no digits if a string in the drawing was not understood."""
        parts = _TEXT_OBJECT.split(drawing)
        try:
            texts = list(map(self._of_object, parts[1::2]))
        except _UnreadableError:
            return Stencil(b"", [], b"")
        parts[::2] = [part.replace(b"%", b"%%") for part in parts[::2]]
        parts[1::2] = [text.pattern for text in texts]
        return _joined(parts, texts)

    def _cut_object(self, text_object: bytes) -> Stencil:
        texts = [self._of_token(*token) for token in _tokens(text_object)]
        return _joined([text.pattern for text in texts], texts)

    def _cut_token(self, font: bytes, text: bytes) -> Stencil:
        if not font and (b"(" in text or b"\\" in text):
            raise _UnreadableError
        glyphs = _glyphs(text) if font else []
        found = [self._digits[font, glyph] for glyph in glyphs if (font, glyph) in self._digits]
        if not found:
            return Stencil(text.replace(b"%", b"%%"), [], b"")
        pattern = b"".join(b"%b" if (font, glyph) in self._digits else glyph for glyph in glyphs)
        return Stencil(b"<%b>" % pattern, [row for _, row in found], bytes(d for d, _ in found))


def _joined(patterns: Sequence[bytes], texts: Sequence[Stencil]) -> Stencil:
    glyphs = [row for text in texts for row in text.glyphs]
    return Stencil(b"".join(patterns), glyphs, b"".join([text.digits for text in texts]))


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
