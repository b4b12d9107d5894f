"""The one place where bytes from outside become text. `tables` reads CSV and XLSX on top."""

import codecs
import re

# UTF-32's little-endian mark starts like UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r*\n|[\r\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


def decode_text(data: bytes, declared: str | None = None) -> str:
    """Reads UTF-8, UTF-16, UTF-32 or Windows-1252, with every line end as a line feed.

    `declared` is the character set that a mail states. It counts if the bytes fit it.
    """
    return unify_line_ends(_decode(data, declared).replace("\ufeff", "").rstrip("\x00\x1a"))


def unify_line_ends(text: str) -> str:
    return _LINE_END.sub("\n", text)


def is_text(data: bytes) -> bool:
    return not _CONTROL.search(decode_text(data[:_SAMPLE]))


def _decode(data: bytes, declared: str | None) -> str:
    if wide := _wide_encoding(data):
        return data.decode(wide, "replace")
    try:
        # Mail programs write these two names when they mean Windows-1252 or know no better.
        if declared and codecs.lookup(declared).name not in ("ascii", "iso8859-1"):
            return data.decode(declared)
    except (LookupError, ValueError):
        pass
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Line by line, because an old editor adds Windows-1252 lines to a UTF-8 file.
        lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        return "".join(map(_decode_line, lines))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of digits, spaces and Latin letters.
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) // 16, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
