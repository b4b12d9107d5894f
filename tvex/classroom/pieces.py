"""Packs a blank form for the gradebook. Its fonts are most of it, and recur in a class's forms."""

import hashlib
import re
import zlib
from collections.abc import Callable

_LONG_STREAM = re.compile(rb"/Length (\d{4,})[^>]{0,200}>>\s*stream\r?\n")
_SEAM = b"\0tvex piece\0"
_DIGEST = 32  # characters


def packed(pdf: bytes) -> tuple[bytes, dict[str, bytes]]:
    """Returns the PDF without its long streams, compressed, and those streams by their digests."""
    kept, pieces, done = [], {}, 0

    def cut_out(piece: bytes) -> bytes:
        digest = hashlib.sha256(piece).hexdigest()[:_DIGEST]
        pieces[digest] = piece
        return _SEAM + digest.encode()

    if _SEAM in pdf:
        return zlib.compress(cut_out(pdf)), pieces
    while stream := _LONG_STREAM.search(pdf, done):
        end = stream.end() + int(stream[1])
        kept += [pdf[done : stream.end()], cut_out(pdf[stream.end() : end])]
        done = end
    return zlib.compress(b"".join([*kept, pdf[done:]])), pieces


def unpacked(rest: bytes, piece: Callable[[str], bytes]) -> bytes:
    """Puts a PDF together again. Raises `ValueError` if it is damaged."""
    try:
        first, *others = zlib.decompress(rest).split(_SEAM)
    except zlib.error as error:
        raise ValueError(error) from error
    return first + b"".join(piece(part[:_DIGEST].decode()) + part[_DIGEST:] for part in others)
