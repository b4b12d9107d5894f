"""Recognises a file by its first bytes, since people rename files freely."""

import re
from typing import Literal

from tvex.intake import shelf
from tvex.intake.decoding import decode_text, is_text

Format = Literal[
    "pdf", "zip", "mail", "mbox", "tnef", "html", "text", "document", "packed", "unknown"
]

HEAD_BYTES = 32_768  # mail servers put many long headers before the telling ones

HEADER_LINE = re.compile(rb"[A-Za-z][A-Za-z0-9_.\-]*:")
_MAIL_HEADER = re.compile(
    rb"^(from|to|date|subject|received|return-path|delivered-to|message-id|mime-version"
    rb"|content-type):",
    re.IGNORECASE | re.MULTILINE,
)
_DOCUMENT = re.compile(
    rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|BM....\x00{4}|RIFF....WEBP|....ftyp"
    rb"|\xd0\xcf\x11\xe0|\{\\rtf|%!PS|AT&TFORM",  # old Office files, RTF, PostScript, DjVu
    re.DOTALL,
)
_TIFF = re.compile(rb"II[*+]\x00|MM\x00[*+]")
_PICTURE = re.compile(rb"\xff\xd8\xff|\x89PNG|RIFF....WEBP|....ftyp(?:hei|hev|m[is]f1)", re.DOTALL)
_PACKED = re.compile(  # RAR, 7z, gzip, bzip2, xz, Zstandard, tar
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar",
    re.DOTALL,
)
_HTML = re.compile(r"\s*<(?:!doctype html|html|head|body|meta|div|p|pre)\b", re.IGNORECASE)
_DRAWING = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:svg|!doctype svg)\b", re.IGNORECASE)
_LITTER = {"__macosx", ".ds_store", ".localized", "thumbs.db", "desktop.ini", ".directory"}


def sniff(head: bytes) -> Format:
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")):
        return "zip"
    if head.startswith(b"\x78\x9f\x3e\x22"):
        return "tnef"
    if _PACKED.match(head):
        return "packed"
    if _DOCUMENT.match(head) or is_tiff(head):
        return "document"
    start = without_preamble(head)
    if start.startswith(b"From ") and _is_mail(start.partition(b"\n")[2], headers=1):
        return "mbox"
    if _is_mail(start, headers=2):
        return "mail"
    if b"%PDF-" in head[:1024]:
        return "pdf"
    if not is_text(head):
        return "unknown"
    text = decode_text(head[:512])
    if _DRAWING.match(text):
        return "document"
    return "html" if _HTML.match(text) else "text"


def is_tiff(head: bytes) -> bool:
    return bool(_TIFF.match(head))


def is_picture(head: bytes) -> bool:
    """Tells the formats of scanners and cameras: JPEG, PNG, WebP, HEIC and TIFF."""
    return is_tiff(head) or bool(_PICTURE.match(head))


def without_preamble(mail: bytes) -> bytes:
    """Drops what an editor may have put before a mail's first header."""
    return mail.removeprefix(b"\xef\xbb\xbf").lstrip(b"\r\n")


def is_litter(name: str) -> bool:
    """Returns whether `name` is something that programs leave in folders and archives."""
    return name.startswith(("._", shelf.PREFIX)) or name.lower() in _LITTER


def _is_mail(start: bytes, headers: int) -> bool:
    if not HEADER_LINE.match(start):
        return False
    block = re.split(rb"\n\r?\n", start, maxsplit=1)[0]
    names = {name.lower() for name in _MAIL_HEADER.findall(block)}
    return len(names) >= headers or b"received" in names
