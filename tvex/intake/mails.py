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
from itertools import chain, islice
from typing import IO

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.decoding import decode_text
from tvex.intake.html_text import Page, read_html
from tvex.intake.messages import Prose
from tvex.intake.origin import Origin, TimeSource, UniqueNames, printable
from tvex.intake.sniffing import HEAD_BYTES, HEADER_LINE, is_litter, sniff, without_preamble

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
_SPLIT_OFF = re.compile(r"ATT\d{5}\.(?:txt|html?)")  # Exchange's name for text after a file
_LINE_BYTES = 1_000_000
_ESCAPED_FROM = re.compile(rb">+From ")


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes | Message  # a message if it is a forwarded mail
    inline_id: str | None = None  # if it may be a picture inside the mail's text
    is_body: bool = False


def parse_mail(data: bytes) -> Message:
    # The old policy is several times faster and raises on no malformed header.
    return email.message_from_bytes(without_preamble(data))


def split_mailbox(stream: IO[bytes]) -> Iterator[tuple[bytes, bool]]:
    """Yields one mail at a time, with whether it is whole: one past the size limit is cut.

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
                yield b"".join(lines), size <= limits.MAIL_BYTES
            lines, size, started = [], 0, True
        elif (size := size + len(line)) <= limits.MAIL_BYTES:
            lines.append(line[1:] if _ESCAPED_FROM.match(line) else line)
        line = following
    yield b"".join(lines), size <= limits.MAIL_BYTES


def mail_origin(mail: Message, outer: Origin) -> Origin:
    stamp = _time(_header(mail, "Received").rpartition(";")[2])
    sent = stamp or _time(_header(mail, "Date"))
    source: TimeSource = "forwarded" if outer.in_mail else "received" if stamp else "date"
    name, address = next(
        (pair for pair in email.utils.getaddresses([_header(mail, "From")]) if "@" in pair[1]),
        ("", ""),
    )
    origin = replace(outer, mail=outer.name)
    if address:
        origin = replace(origin, sender=printable(address), sender_name=printable(_words(name)))
    return replace(origin, sent=sent, time_source=source) if sent else origin


def _described(mail: Message, origin: Origin) -> str:
    """Returns the subject and the sender, enough to find the mail again in a mail program."""
    subject = _subject(mail)[:80]
    quoted = f' "{subject}"' if subject else ""
    return f"the mail{quoted} from {origin.sender or 'an unknown sender'}"


class NoHandInError(InputError):
    """The mail holds nothing, and was not meant to."""


def has_nothing(mail: Message, origin: Origin) -> str:
    return f"{_described(mail, origin)} has no attachment and no answers"


def attachments(mail: Message, origin: Origin) -> list[Attachment]:
    """Returns the mail's own text if it may hold answers, and its files, pictures and mails.

    Logos are left out, unless there is nothing else.
    """
    files = list(islice(_files(mail), limits.MAIL_PARTS + 1))
    # HTML comes last. It keeps long lines whole and powers raised, which plain text does not.
    rich, plain = list(_pages(mail, version=-1)), list(_pages(mail, version=0))
    prose = Prose(rich, origin.names(), _subject(mail))
    text = prose.to_read() or (plain != rich and Prose(plain, origin.names()).to_read())
    found = [Attachment("body.txt", text, is_body=True)] if text else []
    pictures = list(islice(prose.embedded_pictures(), limits.MAIL_PARTS + 1))
    if len(files) + len(pictures) > limits.MAIL_PARTS:
        raise InputError(limits.too_many_parts())
    found += [file for file in files if not _is_logo(file, prose)]
    found += [Attachment(name, data) for name, data in pictures]
    if not found and prose.only_thanks():
        raise NoHandInError(has_nothing(mail, origin))
    unique = UniqueNames()
    return [replace(file, name=unique(file.name)) for file in found or files]


def _is_logo(file: Attachment, prose: Prose) -> bool:
    if file.inline_id is None or not isinstance(file.content, bytes):
        return False
    return prose.is_decoration(file.content, file.name, file.inline_id)


def _subject(mail: Message) -> str:
    return printable(" ".join(_words(_header(mail, "Subject")).split()))


def _pages(part: Message, version: int) -> Iterator[Page]:
    """Yields the pieces of the mail's own text. Of alternatives, it takes that with this index."""
    if _is_prose(part):
        yield _page(part)
    elif part.is_multipart() and not _is_forwarded(part):
        pieces = [pages for child in _children(part) if (pages := list(_pages(child, version)))]
        if pieces and part.get_content_subtype() == "alternative":
            pieces = [pieces[version]]
        yield from chain.from_iterable(pieces)


def _files(part: Message) -> Iterator[Attachment]:
    content_type, name = part.get_content_type(), _file_name(part)
    if content_type in _TRIMMINGS or is_litter(name) or _is_prose(part):
        return
    if content_type in _SEALED:
        raise InputError("the mail is encrypted or sealed; save its attachments in a mail program")
    if _is_forwarded(part):
        yield Attachment(name or "forwarded.eml", _forwarded(part))
    elif part.is_multipart():
        for child in _children(part):
            yield from _files(child)
    else:
        data = _payload(part)
        form = sniff(data[:HEAD_BYTES])
        if (charset := part.get_content_charset()) and form == "text":
            # The bytes alone may not tell the character set that the mail states.
            as_stated = decode_text(data, charset)
            data = data if as_stated == decode_text(data) else as_stated.encode()
        is_inline = "Content-ID" in part or part.get_content_disposition() == "inline"
        inline_id = _header(part, "Content-ID").strip("<>")
        suffix = "" if name else mimetypes.guess_extension(content_type) or ""
        name = name or f"attachment{suffix}"
        is_picture = "image/" in f"{content_type} {mimetypes.guess_type(name)[0]}"
        yield Attachment(name, data, inline_id if is_inline and is_picture else None)


def _is_forwarded(part: Message) -> bool:
    return part.get_content_type() in ("message/rfc822", "message/global") and part.is_multipart()


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def _forwarded(part: Message) -> Message:
    inner = _children(part)[0]
    # The standard forbids this encoding here, so the parser has not undone it.
    if _header(part, "Content-Transfer-Encoding").lower() == "base64" and not inner.keys():
        return parse_mail(base64.b64decode(_payload(inner) + b"=="))
    return inner


def _is_prose(part: Message) -> bool:
    if part.get_content_type() not in ("text/plain", "text/html"):
        return False
    name = _file_name(part)
    return bool(_SPLIT_OFF.fullmatch(name)) or not (
        name or part.get_content_disposition() == "attachment"
    )


def _payload(part: Message) -> bytes:
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _page(part: Message) -> Page:
    text = decode_text(_payload(part), part.get_content_charset())
    if part.get_content_subtype() == "html":
        return read_html(text)
    if str(part.get_param("format")).lower() == "flowed":
        text = _unflow(text, drop_space=str(part.get_param("delsp")).lower() == "yes")
    return Page(text)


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
