"""Reads a mail's headers and parts, however badly they are written."""

import base64
import email
import email.utils
import re
from contextlib import suppress
from datetime import UTC, datetime
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.parser import BytesHeaderParser

from tvex.intake.decoding import decode_text
from tvex.intake.origin import printable
from tvex.intake.sniffing import without_preamble

_HEAD_BYTES = 200_000


def parse_mail(data: bytes) -> Message:
    # The old policy is several times faster and raises on no malformed header.
    return email.message_from_bytes(without_preamble(data))


def parse_head(data: bytes) -> Message:
    """Returns a mail's headers, however large or broken its parts are."""
    return BytesHeaderParser().parsebytes(without_preamble(data[:_HEAD_BYTES]))


def header(mail: Message, name: str) -> str:
    """The topmost header of this name, unfolded. Raw 8-bit text is common in spite of the rules."""
    raw = next((value for key, value in mail.raw_items() if key.lower() == name.lower()), "")
    return " ".join(decode_text(str(raw).encode("utf-8", "surrogateescape")).split())


def decoded_words(text: str) -> str:
    """Decodes =?utf-8?q?...?= words."""
    if "=?" not in text or not text.isascii():
        return text
    try:
        pieces = decode_header(text)
    except HeaderParseError:
        return text
    return "".join(
        piece if isinstance(piece, str) else decode_text(piece, charset)
        for piece, charset in pieces
    )


def message_ids(text: str) -> list[str]:
    """Returns each Message-ID in a header's text once."""
    return list(dict.fromkeys(re.findall(r"<[!-;=?-~]{1,250}>", text)))


def subject_of(mail: Message) -> str:
    return printable(" ".join(decoded_words(header(mail, "Subject")).split()))


def file_name(part: Message) -> str:
    headers = Message()
    for name in ("Content-Disposition", "Content-Type"):
        headers[name] = header(part, name)
    return re.split(r"[/\\]", decoded_words(headers.get_filename("")))[-1]


def time_in(text: str) -> datetime | None:
    try:
        time = email.utils.parsedate_to_datetime(text.strip())
    except (ValueError, OverflowError):
        return None
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def payload(part: Message) -> bytes:
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def is_forwarded(part: Message) -> bool:
    return part.get_content_type() in ("message/rfc822", "message/global") and part.is_multipart()


def forwarded(part: Message) -> Message:
    inner = children(part)[0]
    # The standard forbids this encoding here, so the parser has not undone it.
    if header(part, "Content-Transfer-Encoding").lower() == "base64" and not inner.keys():
        return parse_mail(base64.b64decode(payload(inner) + b"=="))
    return inner


def addresses(mail: Message, *names: str) -> list[tuple[str, str]]:
    """Returns each name and address in these headers."""
    pairs: list[tuple[str, str]] = []
    for each in names:
        with suppress(RecursionError):  # The parser follows brackets to any depth.
            pairs += email.utils.getaddresses([header(mail, each)])
    return [(printable(decoded_words(name)), printable(at)) for name, at in pairs if "@" in at]
