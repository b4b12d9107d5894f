"""Reads the text out of any file, also where it is compressed or encoded."""

import bz2
import email
import email.policy
import gzip
import html
import io
import json
import lzma
import re
import tarfile
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import IO, Any

from tvex.errors import InputError
from tvex.intake import limits, pdfium, stacks
from tvex.intake.decoding import decode_text
from tvex.intake.sniffing import HEAD_BYTES, sniff

_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_TAG = re.compile(r"<[^<>]*>")
_PRINTABLE = re.compile(rb"[\x20-\x7e\xa0-\xff]{5,}")


def texts_in(data: bytes, depth: int = 0) -> Iterator[str]:
    """Yields all that can be read in the bytes. Of a damaged file, that is what stands in clear."""
    try:
        yield from _texts(data, depth)
    except Exception:  # Each format's library has errors of its own.
        yield in_clear(data)


def is_pdf(data: bytes) -> bool:
    return sniff(data[:HEAD_BYTES]) == "pdf"


def has_scanned_page(data: bytes) -> bool:
    """Tells a PDF with a page that only its picture tells anything about."""
    with suppress(InputError), pdfium.opened_stack(data) as document:
        return any(map(stacks.is_scanned, document))
    return False


def in_clear(data: bytes) -> str:
    """Returns the runs of letters in binary data, in one or two bytes each."""
    runs = b"\n\n\n\n".join(_PRINTABLE.findall(data.replace(b"\0", b"")))
    return runs.decode(errors="ignore")


def pdf_strings(root: Any) -> Iterator[tuple[Any, Any, str]]:
    """Yields each string that a pypdf object leads to, behind its container and its key there."""
    from pypdf.generic import IndirectObject, TextStringObject

    todo, seen = [root], set()
    while todo:
        node = todo.pop()
        for key, value in list(node.items() if isinstance(node, dict) else enumerate(node)):
            found = value.get_object() if isinstance(value, IndirectObject) else value
            if isinstance(found, TextStringObject):
                yield node, key, str(found)
            elif isinstance(found, dict | list) and id(found) not in seen:
                seen.add(id(found))
                todo.append(found)


def _texts(data: bytes, depth: int) -> Iterator[str]:
    kind = sniff(data[:HEAD_BYTES]) if data else "text"
    if kind == "pdf":
        yield from _of_pdf(data)
    elif depth < limits.NESTING and (parts := _parts(data, kind)):
        for name, part in parts:
            yield name
            yield from texts_in(part, depth + 1)
    elif kind in ("text", "html"):
        yield from _of_text(decode_text(data))
    else:
        yield in_clear(data)


def _of_text(text: str) -> Iterator[str]:
    yield text
    if text.lstrip().startswith("<"):
        yield html.unescape(_TAG.sub(" ", text))
    elif "\\" in text:
        with suppress(ValueError):
            yield json.dumps(json.loads(text), ensure_ascii=False).replace("\\n", "\n")


def _of_pdf(data: bytes) -> Iterator[str]:
    import pypdf

    with pdfium.opened_stack(data) as document:
        for index in range(len(document)):
            with closing(document[index]) as page:
                yield stacks.page_text(page)
    reader = pypdf.PdfReader(io.BytesIO(data))
    yield from (text for _, _, text in pdf_strings(reader.trailer))
    for attached in reader.attachments.values():
        yield from (text for each in attached for text in texts_in(each, limits.NESTING - 1))
    if metadata := reader.root_object.get("/Metadata"):
        yield from _of_text(decode_text(metadata.get_object().get_data()))


def _parts(data: bytes, kind: str) -> Iterator[tuple[str, bytes]] | None:
    """Returns the names and bytes inside an archive or a mail, or None for any other file."""
    if data.startswith(b"PK"):
        return _of_zip(data)
    if kind in ("mail", "mbox"):
        return _of_mail(data)
    if data[257:262] == b"ustar":
        return _of_tar(data)
    for start, packer in _PACKERS.items():
        if data.startswith(start):
            return iter([("", _read(packer.open(io.BytesIO(data))))])
    return None


def _of_zip(data: bytes) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for entry in archive.infolist()[: limits.ARCHIVE_ENTRIES]:
            yield entry.filename, _read(archive.open(entry))


def _of_tar(data: bytes) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        for entry in archive:
            stream = archive.extractfile(entry) if entry.isfile() else None
            yield entry.name, _read(stream) if stream else b""


def _of_mail(data: bytes) -> Iterator[tuple[str, bytes]]:
    for part in email.message_from_bytes(data, policy=email.policy.default).walk():
        content = part.get_payload(decode=True)
        headers = "\n".join(map(str, part.values()))
        yield headers, content if isinstance(content, bytes) else b""


def _read(stream: IO[bytes]) -> bytes:
    with stream:
        return stream.read(limits.INNER_ARCHIVE_BYTES)
