"""Takes mails and mailboxes apart."""

import mimetypes
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from email.message import Message
from itertools import chain, islice
from typing import IO

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.automatic import copy_in_text, machine_signs
from tvex.intake.decoding import decode_text
from tvex.intake.envelopes import REPORTS, Envelope
from tvex.intake.html_text import Page, read_html
from tvex.intake.links import without_keys
from tvex.intake.mail_parts import (
    addresses,
    children,
    file_name,
    forwarded,
    header,
    is_forwarded,
    message_ids,
    parse_mail,
    payload,
    subject_of,
    time_in,
)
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
HAS_NOTHING = "has no attachment and no answers"
_LINE_BYTES = 1_000_000
_ESCAPED_FROM = re.compile(rb">+From ")


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes | Message  # a message if it is a forwarded mail
    inline_id: str | None = None  # if it may be a picture inside the mail's text
    is_body: bool = False
    cover: str = ""  # what the mail says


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
    stamp = time_in(header(mail, "Received").rpartition(";")[2])
    sent = stamp or time_in(header(mail, "Date"))
    source: TimeSource = "forwarded" if outer.in_mail else "received" if stamp else "date"
    name, address = next(iter(addresses(mail, "From")), ("", ""))
    envelope = Envelope(
        name=outer.name,
        sender=address,
        recipients=tuple(at for _, at in addresses(mail, "To", "Cc")),
        subject=subject_of(mail),
        message_id=printable(header(mail, "Message-ID")),
        claimed=sent,
        signs=machine_signs(mail),
        thread=tuple(message_ids(f"{header(mail, 'References')} {header(mail, 'In-Reply-To')}")),
    )
    origin = replace(outer, mail=outer.name, envelopes=(*outer.envelopes, envelope))
    if address:
        origin = replace(origin, sender=address, sender_name=name)
    # What the mailbox itself says holds for all inside the mail, whose headers anyone can write.
    is_better = sent and outer.time_source != "server"
    return replace(origin, sent=sent, time_source=source) if is_better else origin


def _described(mail: Message, origin: Origin) -> str:
    """Returns the subject and the sender, enough to find the mail again in a mail program."""
    subject = subject_of(mail)[:80]
    quoted = f' "{subject}"' if subject else ""
    return f"the mail{quoted} from {origin.sender or 'an unknown sender'}"


class NoHandInError(InputError):
    """The mail holds nothing, and was not meant to."""


class OnlyThanksError(NoHandInError):
    """The mail is a reply that says thanks."""


def has_nothing(mail: Message, origin: Origin) -> str:
    return f"{_described(mail, origin)} {HAS_NOTHING}"


def attachments(mail: Message, origin: Origin) -> list[Attachment]:
    """Returns the mail's own text if it may hold answers, and its files, pictures and mails.

    Logos are left out, unless there is nothing else.
    """
    files = list(islice(_files(mail), limits.MAIL_PARTS + 1))
    signs = machine_signs(mail)
    if signs.is_certain and signs.kind in REPORTS:
        return _carried_back(mail, files[: limits.MAIL_PARTS])
    # HTML comes last. It keeps long lines whole and powers raised, which plain text does not.
    rich, plain = list(_pages(mail, version=-1)), list(_pages(mail, version=0))
    prose = Prose(rich, origin.names(), subject_of(mail))
    text = prose.to_read() or (plain != rich and Prose(plain, origin.names()).to_read())
    found = [Attachment("body.txt", text, is_body=True)] if text else []
    pictures = list(islice(prose.embedded_pictures(), limits.MAIL_PARTS + 1))
    if len(files) + len(pictures) > limits.MAIL_PARTS:
        raise InputError(limits.too_many_parts())
    found += [file for file in files if not _is_logo(file, prose)]
    found += [Attachment(name, data) for name, data in pictures]
    if not (found or signs.kind) and prose.only_thanks():
        raise OnlyThanksError(has_nothing(mail, origin))
    kept, cover = _named_apart(found if found or signs.kind else files), prose.cover()
    return [replace(file, cover=cover) for file in kept]


def readable(data: bytes) -> str:
    """Returns a mail's subject and own text, for a person. It is empty for any other file."""
    if sniff(data[:HEAD_BYTES]) != "mail":
        return ""
    with suppress(Exception):  # It may be stored because nothing can read it.
        mail = parse_mail(data)
        return "\n\n".join([subject_of(mail), *(page.text for page in _pages(mail, -1))]).strip()
    return ""


def _carried_back(report: Message, files: list[Attachment]) -> list[Attachment]:
    """Returns what a server's report holds of the mail that it is about, without its own icons."""
    kept = [file for file in files if file.inline_id is None]
    if copy := copy_in_text(report):
        kept.append(Attachment("returned.eml", copy))
    return _named_apart(kept)


def _named_apart(files: list[Attachment]) -> list[Attachment]:
    unique = UniqueNames()
    return [replace(file, name=unique(file.name)) for file in files]


def _is_logo(file: Attachment, prose: Prose) -> bool:
    if file.inline_id is None or not isinstance(file.content, bytes):
        return False
    return prose.is_decoration(file.content, file.name, file.inline_id)


def _pages(part: Message, version: int) -> Iterator[Page]:
    """Yields the pieces of the mail's own text. Of alternatives, it takes that with this index."""
    if _is_prose(part):
        yield _page(part)
    elif part.is_multipart() and not is_forwarded(part):
        pieces = [pages for child in children(part) if (pages := list(_pages(child, version)))]
        if pieces and part.get_content_subtype() == "alternative":
            pieces = [pieces[version]]
        yield from chain.from_iterable(pieces)


def _files(part: Message) -> Iterator[Attachment]:
    content_type, name = part.get_content_type(), file_name(part)
    if content_type in _TRIMMINGS or is_litter(name) or _is_prose(part):
        return
    if content_type in _SEALED:
        raise InputError("the mail is encrypted or sealed; save its attachments in a mail program")
    if is_forwarded(part):
        yield Attachment(name or "forwarded.eml", forwarded(part))
    elif part.is_multipart():
        for child in children(part):
            yield from _files(child)
    else:
        data = payload(part)
        form = sniff(data[:HEAD_BYTES])
        if (charset := part.get_content_charset()) and form == "text":
            # The bytes alone may not tell the character set that the mail states.
            as_stated = decode_text(data, charset)
            data = data if as_stated == decode_text(data) else as_stated.encode()
        is_inline = "Content-ID" in part or part.get_content_disposition() == "inline"
        inline_id = header(part, "Content-ID").strip("<>")
        suffix = "" if name else mimetypes.guess_extension(content_type) or ""
        name = name or f"attachment{suffix}"
        is_picture = "image/" in f"{content_type} {mimetypes.guess_type(name)[0]}"
        yield Attachment(name, data, inline_id if is_inline and is_picture else None)


def _is_prose(part: Message) -> bool:
    if part.get_content_type() not in ("text/plain", "text/html"):
        return False
    name = file_name(part)
    return bool(_SPLIT_OFF.fullmatch(name)) or not (
        name or part.get_content_disposition() == "attachment"
    )


def _page(part: Message) -> Page:
    text = decode_text(payload(part), part.get_content_charset())
    if part.get_content_subtype() == "html":
        page = read_html(text)
        return replace(page, text=without_keys(page.text))
    if str(part.get_param("format")).lower() == "flowed":
        text = _unflow(text, drop_space=str(part.get_param("delsp")).lower() == "yes")
    return Page(without_keys(text))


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
