"""The characters on a page, each with its place."""

import ctypes
import itertools
import math
import unicodedata
from collections import defaultdict
from typing import Any

from tvex.intake.alignment import TOLERANCE, Glyph


def read_glyphs(text: Any, *, visible_only: bool = False) -> list[Glyph]:
    from pypdfium2 import raw

    handle, x, y, box = text.raw, ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
    glyphs = []
    for index in range(text.count_chars()):
        if raw.FPDFText_IsGenerated(handle, index) or (visible_only and _is_hidden(handle, index)):
            continue
        code = raw.FPDFText_GetUnicode(handle, index)
        # PDFium reports a hyphen at a line's end as 2.
        char = "-" if code == 2 else chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        centre = complex(box.left + box.right, box.bottom + box.top) / 2
        size = max(abs(box.top - box.bottom), abs(box.right - box.left))
        if math.isfinite(x.value + y.value + size):
            glyphs.append(Glyph(char, complex(x.value, y.value), centre, size))
    return glyphs


def _is_hidden(handle: Any, index: int) -> bool:
    from pypdfium2 import raw

    mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(handle, index))
    *colour, alpha = (ctypes.c_uint(255) for _ in range(4))
    raw.FPDFText_GetFillColor(handle, index, *colour, alpha)
    is_clear = mode == raw.FPDF_TEXTRENDERMODE_FILL and not alpha.value
    return bool(is_clear or mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE)


def added_glyphs(glyphs: list[Glyph], static: list[Glyph]) -> list[Glyph]:
    origins = defaultdict(list)
    for glyph in static:
        origins[glyph.char].append(glyph.origin)
    return [
        glyph
        for glyph in glyphs
        if all(abs(glyph.origin - origin) > TOLERANCE for origin in origins[glyph.char])
    ]


def gap_between(one: Glyph, following: Glyph) -> complex:
    """From one glyph's end to the next one's start, in font sizes."""
    end = one.origin + 2 * (one.centre - one.origin).real
    return (following.origin - end) / max(one.size, 1)


def as_words(glyphs: list[Glyph]) -> str:
    text = glyphs[0].char
    for one, following in itertools.pairwise(glyphs):
        gap = gap_between(one, following)
        if abs(gap.imag) > 0.6:
            text = text.rstrip(" ") + "\n"
        elif gap.real > 0.15 and " " not in (one.char, following.char):
            text += " "
        text += following.char
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return unicodedata.normalize("NFC", whole).strip()
