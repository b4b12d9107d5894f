"""Takes mails and mailboxes apart."""

import base64
import email
import email.utils
import mimetypes
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from typing import IO

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.answer_file import holds_answers
from tvex.intake.decoding import decode_text
from tvex.intake.html_text import html_to_text
from tvex.intake.origin import Origin, TimeSource, UniqueNames, printable
from tvex.intake.sniffing import HEAD_BYTES, HEADER_LINE, sniff, without_preamble

_TRIMMINGS = {
    "application/pkcs7-signature",
    "application/x-pkcs7-signature",
    "application/pgp-signature",
    "application/pgp-keys",
    "application/applefile",
    "text/vcard",
    "text/x-vcard",
}
_SEALED = {"multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime"}
_LOGO_BYTES = 20_000
_LINE_BYTES = 1_000_000
_ESCAPED_FROM = re.compile(rb">+From ")


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes | Message  # a message if it is a forwarded mail
    is_logo: bool = False  # a small picture inside the mail's text
    is_body: bool = False


def parse_mail(data: bytes) -> Message:
    # The old policy is several times faster and raises on no malformed header.
    return email.message_from_bytes(without_preamble(data))


def split_mailbox(stream: IO[bytes]) -> Iterator[bytes | None]:
    """Yields one mail at a time, and None for one past the size limit.

    The `mailbox` module needs a file on disk and has no such limit.
    """
    lines: list[bytes] = []
    size = 0
    started = False
    line = without_preamble(stream.readline(_LINE_BYTES))
    while line:
        following = stream.readline(_LINE_BYTES)
        if line.startswith(b"From ") and HEADER_LINE.match(following):
            if started:
                yield b"".join(lines) if size <= limits.MAIL_BYTES else None
            lines, size, started = [], 0, True
        elif (size := size + len(line)) <= limits.MAIL_BYTES:
            lines.append(line[1:] if _ESCAPED_FROM.match(line) else line)
        line = following
    yield b"".join(lines) if size <= limits.MAIL_BYTES else None


def mail_origin(mail: Message, outer: Origin) -> Origin:
    stamp = _time(_header(mail, "Received").rpartition(";")[2])
    sent = stamp or _time(_header(mail, "Date"))
    source: TimeSource = "forwarded" if outer.in_mail else "received" if stamp else "date"
    name, address = next(
        (pair for pair in email.utils.getaddresses([_header(mail, "From")]) if "@" in pair[1]),
        ("", ""),
    )
    origin = replace(outer, in_mail=True)
    if address:
        origin = replace(origin, sender=printable(address), sender_name=printable(_words(name)))
    return replace(origin, sent=sent, time_source=source) if sent else origin


def describe(mail: Message, origin: Origin) -> str:
    """Returns the subject and the sender, enough to find the mail again in a mail program."""
    subject = printable(_words(_header(mail, "Subject")))[:80]
    quoted = f' "{subject}"' if subject else ""
    return f"the mail{quoted} from {origin.sender or 'an unknown sender'}"


def attachments(mail: Message) -> list[Attachment]:
    """Returns the attached files and mails, and the mail's own text if it holds answers."""
    unique = UniqueNames()
    found = []
    for attachment in _walk(mail):
        found.append(replace(attachment, name=unique(attachment.name)))
        if len(found) > limits.MAIL_PARTS:
            raise InputError(f"the mail has more than the limit of {limits.MAIL_PARTS} parts")
    return found


def _walk(part: Message) -> Iterator[Attachment]:
    content_type = part.get_content_type()
    name = _file_name(part)
    if content_type in _TRIMMINGS:
        return
    if content_type in _SEALED:
        raise InputError("the mail is encrypted or sealed; save its attachments in a mail program")
    if content_type in ("message/rfc822", "message/global") and part.is_multipart():
        yield Attachment(name or "forwarded.eml", _forwarded(part))
    elif content_type == "multipart/alternative" and part.is_multipart():
        yield from _alternatives(part)
    elif part.is_multipart():
        for child in _children(part):
            yield from _walk(child)
    elif not name and part.get_content_disposition() != "attachment" and _is_prose(part):
        text = _text(part).encode()
        if holds_answers(text):
            yield Attachment("body.txt", text, is_body=True)
    else:
        data = _payload(part)
        if (charset := part.get_content_charset()) and sniff(data[:HEAD_BYTES]) == "text":
            # The bytes alone may not tell the character set that the mail states.
            as_stated = decode_text(data, charset)
            data = data if as_stated == decode_text(data) else as_stated.encode()
        is_logo = "Content-ID" in part and content_type.startswith("image/")
        suffix = "" if name else mimetypes.guess_extension(content_type) or ""
        yield Attachment(name or f"attachment{suffix}", data, is_logo and len(data) < _LOGO_BYTES)


def _alternatives(part: Message) -> Iterator[Attachment]:
    """Apple Mail attaches files to the HTML version only; the text is needed just once."""
    found = [attachment for child in _children(part) for attachment in _walk(child)]
    bodies = [attachment for attachment in found if attachment.is_body]
    # HTML comes last. It keeps long lines whole and powers raised, which plain text does not.
    yield from bodies[-1:]
    yield from (attachment for attachment in found if not attachment.is_body)


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def _forwarded(part: Message) -> Message:
    inner = _children(part)[0]
    # The standard forbids this encoding here, so the parser has not undone it.
    if _header(part, "Content-Transfer-Encoding").lower() == "base64" and not inner.keys():
        return parse_mail(base64.b64decode(_payload(inner) + b"=="))
    return inner


def _is_prose(part: Message) -> bool:
    return part.get_content_type() in ("text/plain", "text/html")


def _payload(part: Message) -> bytes:
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _text(part: Message) -> str:
    text = decode_text(_payload(part), part.get_content_charset())
    if part.get_content_subtype() == "html":
        return html_to_text(text)
    if str(part.get_param("format")).lower() == "flowed":
        return _unflow(text, drop_space=str(part.get_param("delsp")).lower() == "yes")
    return text


def _unflow(text: str, drop_space: bool) -> str:
    """Undoes RFC 3676: a line that ends in a space goes on in the next one."""
    lines: list[str] = []
    open_depth = None
    for line in text.split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        content = line[depth:].removeprefix(" ")
        # A blank answer's line ends in a space too, and not every program trims it.
        flowed = content.endswith(" ") and content != "-- " and not re.fullmatch(r"\S+ = ", content)
        content = content[:-1] if flowed and drop_space else content
        if open_depth == depth:
            lines[-1] += content
        else:
            lines.append(f"{'>' * depth} {content}" if depth else content)
        open_depth = depth if flowed else None
    return "\n".join(lines)


def _header(mail: Message, name: str) -> str:
    """The topmost header of this name, unfolded. Raw 8-bit text is common in spite of the rules."""
    raw = next((value for key, value in mail.raw_items() if key.lower() == name.lower()), "")
    return " ".join(decode_text(str(raw).encode("utf-8", "surrogateescape")).split())


def _words(text: str) -> str:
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


def _file_name(part: Message) -> str:
    headers = Message()
    for name in ("Content-Disposition", "Content-Type"):
        headers[name] = _header(part, name)
    return re.split(r"[/\\]", _words(headers.get_filename("")))[-1]


def _time(text: str) -> datetime | None:
    try:
        time = email.utils.parsedate_to_datetime(text.strip())
    except (ValueError, OverflowError):
        return None
    return time if time.tzinfo else time.replace(tzinfo=UTC)
