"""A mail and its bytes, for a draft and for a server alike."""

import binascii
import re
import secrets
import struct
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from email.utils import format_datetime
from urllib.parse import quote

from tvex.classroom.mail_headers import Mailbox, header_line, mail_address, text_words
from tvex.course.settings import Settings

_OWN_STAMP = re.compile(rb"\ADate: [^\r\n]*\r\nMessage-ID: <tvex\.[^\r\n]*\r\n")
_BOUNDARY = "=_tvex"  # neither base64 nor quoted-printable can hold "=_"
_LINE = 76
_TYPES = {
    "pdf": "application/pdf",
    "txt": "text/plain; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
}


@dataclass(frozen=True)
class Mail:
    sender: Mailbox
    recipient: Mailbox | None
    subject: str
    text: str
    attachments: Mapping[str, bytes] = field(default_factory=dict)  # PDFs and UTF-8 texts, by name
    headers: Mapping[str, str] = field(default_factory=dict)  # further ones, such as In-Reply-To

    def new_id(self) -> str:
        domain = self.sender.address.rpartition("@")[2] or "tvex.invalid"
        return f"<tvex.{secrets.token_hex(12)}@{domain}>"

    def as_bytes(self, message_id: str | None = None) -> bytes:
        """Returns the mail as of now, in ASCII and with CRLF. Date and Message-ID come first."""
        headers = {
            "Date": [format_datetime(datetime.now().astimezone())],
            "Message-ID": [message_id or self.new_id()],
            "From": self.sender.words,
            **({"To": self.recipient.words} if self.recipient else {}),
            "Subject": text_words(self.subject),
            **{name: _words(value) for name, value in self.headers.items()},
            "MIME-Version": ["1.0"],
        }
        head = "".join(header_line(name, words) for name, words in headers.items()).encode()
        if not self.attachments:
            return head + _text_part(self.text)
        parts = [_text_part(self.text), *(_file_part(*each) for each in self.attachments.items())]
        kind = f'Content-Type: multipart/mixed; boundary="{_BOUNDARY}"\r\n'.encode()
        seam = f"\r\n--{_BOUNDARY}".encode()
        return (seam + b"\r\n").join([head + kind, *parts]) + seam + b"--\r\n"


def without_stamp(data: bytes) -> bytes:
    """Returns a mail without the Date and the Message-ID, if these are the ones that tvex gave."""
    return _OWN_STAMP.sub(b"", data, count=1)


def course_mailbox(settings: Settings) -> Mailbox:
    """Returns whom the course's mails are from. Its address is empty if none is usable."""
    nobody = Mailbox(settings.lecturer or settings.title[settings.language] or "tvex", "")
    return mail_address(settings.lecturer, settings.mail.sender or settings.email) or nobody


def _words(value: str) -> list[str]:
    """A long Message-ID or address must stay as it is, and not be encoded like a long word."""
    return value.split() if value.isascii() and value.isprintable() else text_words(value)


def _text_part(text: str) -> bytes:
    lines = "\n".join([*text.splitlines(), ""]).encode(errors="replace")
    head = f"Content-Type: {_TYPES['txt']}\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
    return head.encode() + binascii.b2a_qp(lines).replace(b"\n", b"\r\n")


def _file_part(name: str, data: bytes) -> bytes:
    kind, escaped = _TYPES[name.rpartition(".")[2]], quote(name, safe="@+")
    if kind.startswith("text/"):
        data = data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
    label = f'filename="{name}"' if escaped == name else f"filename*=utf-8''{quote(name, safe='')}"
    head = f"Content-Type: {kind}\r\nContent-Transfer-Encoding: base64\r\n"
    head += header_line("Content-Disposition", ["attachment;", label])
    encoded = binascii.b2a_base64(data, newline=False)
    whole, rest = divmod(len(encoded), _LINE)
    lines = struct.unpack(f"{_LINE}s" * whole + f"{rest}s", encoded)  # far quicker than slicing
    return b"\r\n".join([head.encode(), *lines, b""])
