"""What the drawing instructions of a page or a field tell, without running them."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tvex.intake.engine_pages import typeset_footer
from tvex.intake.pdf_tree import Node, as_node, get

_PAGE_BYTES = 8_000_000  # of instructions; a page of dense handwriting has a quarter of that
_FILE_BYTES = 100_000_000
_APPEARANCE_BYTES = 100_000
_IMAGE_PIXELS = 110_000_000  # a phone's largest photo
_FRAME_LINES = 24  # a field's bevelled frame has no more; handwriting has
_DEPTH = 12  # of drawings inside drawings

_DRAWN = re.compile(rb"(/[^\s/<>\[\]()%]{1,127})\s+Do\b")
_STRING = rb"\((?:[^()\\]|\\.|\([^()\\]*\))*+\)?|<[0-9A-Fa-f\s]*+>"
_TEXT_OBJECT = re.compile(rb"\bBT\b")
_STRINGS = re.compile(_STRING, re.DOTALL)
_FONT = re.compile(rb"/([^\s/]{1,127})\s+[\d.]+\s+Tf\b")


@dataclass(frozen=True)
class Content:
    digest: str  # equal for equal instructions, however they are packed
    is_empty: bool
    is_heavy: bool  # too much to hand to PDFium
    footer: bytes  # as `typeset_footer` gives it


@dataclass(frozen=True)
class Writing:
    """What a field or a note displays."""

    text: str  # "" if it is a picture, or in a font with codes of its own


class _TooHeavyError(Exception):
    pass


class ContentReader:
    """Unpacks the streams of one file, up to a limit for all of them."""

    def __init__(self) -> None:
        self._left = _FILE_BYTES
        self._drawings: dict[int, tuple[bytes, int]] = {}

    def page(self, page: Node, resources: Any) -> Content:
        contents = get(page, "/Contents")
        streams = contents if isinstance(contents, list) else [] if contents is None else [contents]
        try:
            parts = [part for s in streams if (part := self._unpacked(s.get_object()).strip())]
            data = b"\n".join(parts)
            digest, length = self._with_drawings(data, resources, 0)
            self._left -= length - len(data)
        except _TooHeavyError:
            return Content("", False, True, b"")
        return Content(digest.hex()[:32], not data, False, typeset_footer(parts))

    def writing(self, annotation: Node) -> Writing | None:
        """Returns what an annotation's appearance displays, or None if it is bare."""
        try:
            return self._written(get(as_node(get(annotation, "/AP")), "/N"), 0)
        except _TooHeavyError:
            return Writing("")

    def _written(self, drawing: Any, depth: int) -> Writing | None:
        data = self._unpacked(drawing)
        if len(data) > _APPEARANCE_BYTES or depth > _DEPTH:
            raise _TooHeavyError
        start = _TEXT_OBJECT.search(data)
        text = b"".join(map(_string, _STRINGS.findall(data, start.end()))) if start else b""
        if text.strip(b" \0\r\n\t\xfe\xff"):
            is_plain = set(_FONT.findall(data)) == {b"Helv"} and b"\0" not in text
            return Writing(text.decode("cp1252", "replace") if is_plain else "")
        if b"BI" in (words := data.split()) or words.count(b"l") + words.count(b"c") > _FRAME_LINES:
            return Writing("")
        for inner, _ in _called(data, get(as_node(drawing), "/Resources")):
            if get(inner, "/Subtype") == "/Image" or self._written(inner, depth + 1):
                return Writing("")
        return None

    def _unpacked(self, stream: Any) -> bytes:
        from pypdf.filters import decode_stream_data

        if not hasattr(stream, "get_data"):
            return b""
        if self._left < 0:
            raise _TooHeavyError
        try:
            # `get_data` would keep what it unpacks in memory.
            is_packed = get(stream, "/Filter")
            data: bytes = decode_stream_data(stream) if is_packed else stream.get_data()
        except Exception as error:  # too long for pypdf, or damaged
            self._left -= _FILE_BYTES // 4
            raise _TooHeavyError from error
        self._left -= len(data) + 1000
        return data

    def _with_drawings(self, data: bytes, resources: Any, depth: int) -> tuple[bytes, int]:
        """Returns the digest and the length of instructions, with all those that they call."""
        if len(data) > _PAGE_BYTES or depth > _DEPTH:
            raise _TooHeavyError
        digest, length = hashlib.sha256(data), len(data)
        for drawing, count in _called(data, resources):
            if get(drawing, "/Subtype") == "/Image":
                if (get(drawing, "/Width") or 0) * (get(drawing, "/Height") or 0) > _IMAGE_PIXELS:
                    raise _TooHeavyError
                continue
            if id(drawing) not in self._drawings:
                own = dict.get(drawing, "/Resources", resources)
                inner = self._with_drawings(self._unpacked(drawing).strip(), own, depth + 1)
                self._drawings[id(drawing)] = inner
            digest.update(self._drawings[id(drawing)][0])
            length += count * self._drawings[id(drawing)][1]
        if length > _PAGE_BYTES:
            raise _TooHeavyError
        return digest.digest(), length


def _called(data: bytes, resources: Any) -> Iterator[tuple[Node, int]]:
    """Yields the drawings and images that instructions use, and how often."""
    for name, count in Counter(_DRAWN.findall(data) if b"Do" in data else ()).items():
        named = as_node(get(as_node(resources and resources.get_object()), "/XObject"))
        if drawing := as_node(get(named, name.decode("latin-1"))):
            yield drawing, count


def _string(written: bytes) -> bytes:
    if written.startswith(b"<"):
        with suppress(ValueError):
            return bytes.fromhex(written[1:-1].decode())
        return b"\0?"
    return re.sub(rb"\\([0-7]{1,3}|.)", _escaped, written[1:-1], flags=re.DOTALL)


def _escaped(match: re.Match[bytes]) -> bytes:
    if match[1][:1] in b"01234567":
        return bytes([int(match[1], 8) % 256])
    return b" " if match[1] in b"nrtbf\r\n" else match[1]
