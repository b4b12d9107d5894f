"""Writes mails, pictures and `winmail.dat` as mail programs do."""

import html
import io
import struct
import textwrap
from email.message import EmailMessage
from email.utils import format_datetime

from PIL import Image, ImageDraw

SENDER = "Erika Mustermann <erika.mustermann@example.org>"
WROTE = "Am 14.01.2020 um 09:30 schrieb Erika Mustermann:"
OUTLOOK = (
    "________________________________\nVon: Erika Mustermann <erika.mustermann@example.org>\n"
    "Gesendet: Dienstag, 14. Januar 2020 09:30\nAn: tv@example.org\nBetreff: Blatt 2\n"
)


def letter(text=None, markup=None, *, subject="Blatt 2", files=(), inline=(), time=None):
    """`files` are names with bytes, and `inline` content IDs with the bytes of a PNG."""
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = SENDER, "tv@example.org", subject
    if time:
        mail["Date"] = format_datetime(time)
    if text is not None:
        mail.set_content(text)
    if markup is not None:
        (mail.set_content if text is None else mail.add_alternative)(markup, subtype="html")
    for number, (content_id, data) in enumerate(inline, start=1):
        name = f"image{number:03}.png"
        mail.get_body().add_related(data, "image", "png", cid=f"<{content_id}>", filename=name)
    for name, data in files:
        mail.add_attachment(data, "application", "octet-stream", filename=name)
    return mail


def quoted(text, heading=WROTE):
    return "\n".join([heading, *(f"> {line}" for line in text.split("\n"))])


def as_html(text):
    lines = (html.escape(line).replace("  ", "&nbsp; ") for line in text.split("\n"))
    return "".join(f"<div>{line or '<br>'}</div>" for line in lines)


def rewrapped(text, width):
    """Breaks long lines at spaces, and puts no `#` before the pieces."""
    options = {"break_long_words": False, "break_on_hyphens": False}
    return "\n".join(textwrap.fill(line, width, **options) for line in text.split("\n"))


def picture(size, text="", paper="white", ink="black"):
    image = Image.new("RGBA", size, paper)
    ImageDraw.Draw(image).text((3, size[1] // 2 - 6), text, fill=ink)
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream.getvalue()


def winmail(files=(), text=None, markup=None, rich=None):
    """Returns TNEF. `files` are names with bytes, and perhaps with a content ID."""
    records = [_record(1, 0x9006, 8, struct.pack("<I", 0x10000))]
    records.append(_record(1, 0x9007, 6, struct.pack("<II", 1252, 0)))
    if text is not None:
        records.append(_record(1, 0x800C, 2, text.encode("cp1252") + b"\0"))
    if markup is not None:
        records.append(_record(1, 0x9003, 6, _properties({0x1013: markup.encode()})))
    if rich is not None:
        records.append(_record(1, 0x9003, 6, _properties({0x1009: rich})))
    for name, data, *content_id in files:
        named = dict(zip((0x3707, 0x3712), (name, *content_id), strict=False))
        records += [
            _record(2, 0x9002, 6, bytes(14)),
            _record(2, 0x8010, 1, name[:8].upper().encode("cp1252") + b"\0"),
            _record(2, 0x800F, 6, data),
            _record(2, 0x9005, 6, _properties(named)),
        ]
    return b"\x78\x9f\x3e\x22\x01\x00" + b"".join(records)


def winmail_with_properties(data):
    return winmail() + _record(1, 0x9003, 6, data)


def _record(level, name, kind, data):
    head = struct.pack("<BHHI", level, name, kind, len(data))
    return head + data + struct.pack("<H", sum(data) & 0xFFFF)


def _properties(values):
    packed = struct.pack("<I", len(values))
    for name, value in values.items():
        is_text = isinstance(value, str)
        data = f"{value}\0".encode("utf-16-le") if is_text else value
        packed += struct.pack("<HHII", 0x1F if is_text else 0x102, name, 1, len(data))
        packed += data + bytes(-len(data) % 4)
    return packed
