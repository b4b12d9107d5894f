"""Turns Outlook's `winmail.dat` (TNEF) into an ordinary mail."""

import logging
import re
from email.message import Message
from email.mime.application import MIMEApplication
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from typing import Any

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.decoding import decode_text
from tvex.intake.origin import printable

_DAMAGED = "this winmail.dat is damaged; open the mail in Outlook"
_HEADER_BYTES = 6
_CONTENT_ID = 0x3712
_RAISED = re.compile(r"\\super\b ?")  # Without a caret, 10 to the 3 would read as 103.


def as_mail(data: bytes) -> Message:
    """Returns a mail without headers, with the text and the attachments in `data`."""
    from tnefparse import TNEF

    log = logging.getLogger("tnefparse")
    log.setLevel(logging.WARNING)
    log.addFilter(_refuse)
    try:
        _check_length(data)
        content = TNEF(_Bounded(data))
        parts = [*_text(content), *map(_attachment, content.attachments)]
    except InputError:
        raise
    except Exception as error:  # The library has no error of its own.
        raise InputError(_DAMAGED) from error
    return MIMEMultipart("mixed", None, parts)


def _refuse(record: logging.LogRecord) -> bool:
    """The library only logs damage, and goes on without what it could not read."""
    raise InputError(_DAMAGED)


class _Bounded(bytes):
    """Refuses a slice past its end. The library would take as many as a count in the file says."""

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, slice):
            return super().__getitem__(key)
        if (key.start or 0) > len(self):
            raise InputError(_DAMAGED)
        return _Bounded(super().__getitem__(key))


def _check_length(data: bytes) -> None:
    """The library copies the rest of the file for each of its records, and ignores a cut one."""
    from tnefparse import TNEF, TNEFObject

    rest = memoryview(data)[_HEADER_BYTES:]
    for _ in range(limits.MAIL_PARTS):
        if len(rest) <= TNEF.MIN_OBJ_SIZE:
            if bytes(rest).strip(b"\r\n\0"):
                raise InputError(_DAMAGED)
            return
        rest = rest[TNEFObject(rest).length :]
    raise InputError(limits.too_many_parts())


def _text(content: Any) -> list[Message]:
    if content.htmlbody:
        return [MIMEText(_decoded(content.htmlbody, None), "html", "utf-8")]
    if not (rich := content.rtfbody):
        return [MIMEText(_decoded(content.body or "", content.codepage), "plain", "utf-8")]
    from striprtf.striprtf import rtf_to_text

    text = rtf_to_text(_RAISED.sub("^", rich.decode("latin-1")), errors="replace")
    pictures = [_file("body.rtf", rich)] if b"\\pict" in rich else []
    return [MIMEText(_decoded(text, None), "plain", "utf-8"), *pictures]


def _decoded(text: str | bytes, charset: str | None) -> str:
    if isinstance(text, bytes):
        return decode_text(text.rstrip(b"\0"), charset)
    return text.encode(errors="replace").decode().rstrip("\0")


def _attachment(attachment: Any) -> Message:
    try:
        name = attachment.long_filename()
    except UnicodeDecodeError:  # A short name is in the sender's code page.
        name = ""
    part = _file(name, bytes(attachment.data))
    for attribute in attachment.mapi_attrs:
        if attribute.name == _CONTENT_ID:
            part["Content-ID"] = printable(str(attribute.data))
    return part


def _file(name: str, data: bytes) -> Message:
    part = MIMEApplication(data)
    part.add_header("Content-Disposition", "attachment", filename=printable(name))
    return part
