"""Tells a page as pdfTeX or Typst has left it from one that another program has written on.

This only spares a comparison with the blank form. A page that is not recognised is compared.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple


class _Style(NamedTuple):
    opening: re.Pattern[bytes]
    text: re.Pattern[bytes]  # how every choice of a font goes on
    ending: re.Pattern[bytes]  # the end of the footer's text, then the page number


_STYLES = (
    _Style(
        re.compile(rb"(?:q\s)?1 0 0 1 [-\d. ]+cm\s|BT\s+/F\d+ |[\d. ]+ (?:g|rg) [\d. ]+ (?:G|RG)"),
        re.compile(rb" Tf [-\d.]+ [-\d.]+ Td ?\["),
        re.compile(
            rb"Td ?\[([^\[]+)\]TJ ?/F\d+ [\d.]+ Tf [-\d. ]+ Td ?\[[\d()-]+\]TJ\s0 g 0 G\sET$"
        ),
    ),
    _Style(
        re.compile(rb"q ?(?:1 0 0 -?1 [-\d. ]+cm|/\w+ (?:cs|CS))"),
        re.compile(rb" Tf 1 0 0 -1 [-\d.]+ [-\d.]+ Tm"),
        re.compile(
            rb"Tm ?\[?([^\n]+)T[jJ]\sET\sQ\s(?:Q\sq 1 0 0 1 [\d. ]+cm\s)?"
            rb"q 1 0 0 -1 [\d. ]+cm ?/\w+ cs [\d.]+ scn\s"
            rb"BT 0 Tr ?/\w+ [\d.]+ Tf 1 0 0 -1 0 0 Tm[^\n]{3,40}T[jJ]\sET\sQ(?:\sQ)?$"
        ),
    ),
)
_WRAPPER = re.compile(rb"(?:[qQ\s\d.-]|cm){,200}")  # it turns or scales a page, and draws nothing
_KERNING = re.compile(rb"\)-?\d+\(")  # pdfTeX rounds it differently from page to page
# The QR code that tvex draws after the engine. Its modules cannot leave the corner.
_CODE = re.compile(
    rb"q 1\.68 0 0 -1\.68 [\d.]+ 55\.28 cm 1 g -4 -4 29 29 re f 0 g\n"
    rb"(?:[12]?\d [12]?\d [12]?\d 1 re )++f Q"
)
_ENDING_BYTES = 1500


def typeset_footer(streams: Sequence[bytes]) -> bytes:
    """Returns the instructions for the end of a page's footer, if all its content is an engine's.

    They spell a personal sheet's code, so they are the same on its pages, and on no other's.
    Returns b"" for any other page.
    """
    drawing = [stream for stream in streams if not _WRAPPER.fullmatch(stream)]
    if len(drawing) != 1 or b"\nEI" in drawing[0] or b" EI" in drawing[0]:
        return b""
    [data] = drawing
    own, _, last = data.rpartition(b"\nQ\n")
    if _CODE.fullmatch(last):
        data = own.removeprefix(b"q\n")
    for style in _STYLES:
        ending = style.opening.match(data) and style.ending.search(data[-_ENDING_BYTES:])
        if ending and len(style.text.findall(data)) == data.count(b" Tf"):
            return _KERNING.sub(b"", ending[1])
    return b""
