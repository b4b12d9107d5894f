"""Speeds pypdf up by hiding the entries of a dictionary that the caller will not look at.

Most of a widget is its look, and pypdf spends most of its time parsing that. Whatever is kept is
still parsed by pypdf, and so is every object that is at all unusual.
"""

import io
import re
from collections.abc import Collection
from typing import Any

from pypdf import PdfReader
from pypdf.generic import DictionaryObject, IndirectObject, PdfObject, read_object

_START = re.compile(rb"\s*(\d+) 0 obj\s*<<")
_END = re.compile(rb"\s*endobj")
# Comments and strings with nested brackets do not match, on purpose.
_TOKEN = re.compile(
    rb"\s*(/[^\s/<>\[\]()%]*|<<|>>|[\[\]]|\((?:[^()\\]|\\.)*\)|<[\w\s]*>|[\w.+\-][\w\s.+\-]*)",
    re.DOTALL,
)
_DEPTH = {b"<<": 1, b"[": 1, b">>": -1, b"]": -1}


class SkimmingReader(PdfReader):
    def __init__(self, data: bytes, skipped: Collection[bytes]) -> None:
        self._data = data
        self._skipped: Collection[bytes] = ()  # pypdf's own start needs everything
        self._skimmed: dict[int, PdfObject | None] = {}
        self._values: dict[bytes, Any] = {}
        super().__init__(io.BytesIO(data))
        self._skipped = skipped

    def get_object(self, indirect_reference: int | IndirectObject) -> PdfObject | None:
        reference = indirect_reference
        if self._skipped and isinstance(reference, IndirectObject) and reference.generation == 0:
            if reference.idnum not in self._skimmed:
                self._skimmed[reference.idnum] = self._skim(reference.idnum)
            if (found := self._skimmed[reference.idnum]) is not None:
                return found
        return super().get_object(reference)

    def _skim(self, number: int) -> PdfObject | None:
        offset = self.xref.get(0, {}).get(number)
        moved = number in self.xref_objStm or self.xref_free_entry.get(0, {}).get(number)
        start = None if offset is None or moved else _START.match(self._data, offset)
        if start is None or int(start[1]) != number:
            return None
        entries = _kept_entries(self._data, start.end(), self._skipped)
        if entries is None:
            return None
        # The first of two equal keys counts, as in pypdf.
        return DictionaryObject({self._parsed(k): self._parsed(v) for k, v in reversed(entries)})

    def _parsed(self, written: bytes) -> Any:
        """Most keys and values recur in every widget."""
        if written not in self._values:
            self._values[written] = read_object(io.BytesIO(written.lstrip() + b" >>"), self)
        return self._values[written]


def _kept_entries(
    data: bytes, position: int, skipped: Collection[bytes]
) -> list[tuple[bytes, bytes]] | None:
    """From just after a `<<`. None unless a plain dictionary follows and ends the object."""
    kept: list[tuple[bytes, bytes]] = []
    while key := _TOKEN.match(data, position):
        position = key.end()
        if not key[1].startswith(b"/"):
            return kept if key[1] == b">>" and _END.match(data, position) else None
        depth = 0
        while token := _TOKEN.match(data, position):
            position = token.end()
            depth += _DEPTH.get(token[1], 0)
            if depth <= 0:
                break
        if token is None or depth < 0:
            return None
        if key[1] not in skipped:
            kept.append((key[1], data[key.end() : position]))
    return None
