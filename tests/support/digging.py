"""Searches files for words, inside whatever packs them. It shares no code with tvex's search."""

import email
import email.policy
import io
import re
import sqlite3
import zipfile
import zlib
from contextlib import closing, suppress
from functools import cache

import pypdf

from tests.support.documents import page_texts

_page_texts = cache(page_texts)


def merged(*pdfs):
    writer = pypdf.PdfWriter()
    for pdf in pdfs:
        writer.append(io.BytesIO(pdf))
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def traces_under(paths, words):
    """Returns each word that these files and folders hold, with the file."""
    files = [each for path in paths for each in [path, *path.rglob("*")] if each.is_file()]
    return [(str(file), word) for file in files for word in traces_in(file.read_bytes(), words)] + [
        (str(file), word) for file in files for word in words if word in file.name
    ]


def traces_in(data, words):
    layers = b"\n".join(_layers(data)).lower()
    return [
        word
        for word in words
        for text in [word.lower()]
        if (text.encode() in layers and re.search(rb"(?<!\d)" + re.escape(text.encode()), layers))
        or text.encode("utf-16-be") in layers
    ]


def _layers(data):
    yield data
    if data.startswith(b"SQLite") and b"CREATE TABLE originals" in data:
        with closing(sqlite3.connect(":memory:")) as db:
            db.deserialize(data)
            for (original,) in db.execute("SELECT data FROM originals"):
                yield from _layers(original)
            with suppress(sqlite3.OperationalError):  # Format 1 has none.
                yield from (zlib.decompress(p) for (p,) in db.execute(_FORMS))
    elif data.startswith(b"%PDF") and b"startxref" in data:
        yield from (text.encode() for text in _page_texts(data))
        if b"pypdf" in data:  # It writes a string's signs as numbers.
            yield re.sub(rb"\\([0-3][0-7]{2})", lambda code: bytes([int(code[1], 8)]), data)
    elif data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield from (
                layer for name in archive.namelist() for layer in _layers(archive.read(name))
            )
    elif b"MIME-Version" in data:
        for part in email.message_from_bytes(data, policy=email.policy.default).walk():
            yield from _layers(part.get_payload(decode=True) or b"")


_FORMS = "SELECT pdf FROM printings WHERE length(pdf)"
