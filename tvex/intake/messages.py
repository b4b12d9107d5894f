"""What to keep of a message: a mail's own text, or Moodle's online text, and its pictures."""

import base64
import binascii
import mimetypes
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from urllib.parse import unquote, unquote_to_bytes

from tvex.intake import limits
from tvex.intake.html_text import Page, Placed
from tvex.intake.inline_pictures import Place, is_decoration
from tvex.intake.quoting import Line, split_lines
from tvex.intake.small_talk import (
    CODE,
    SUBJECT,
    doubtful_lines,
    mentions_a_picture,
    message_end,
    only_thanks,
)
from tvex.intake.stray_text import may_hold_answers, own_words

_DATA = re.compile(r"data:([\w/+.\-]*)([^,]*),", re.IGNORECASE)
_LONGEST_COVER = 10_000
_REPLY = re.compile(r"(?:re|aw|antw)\s*:", re.IGNORECASE)


class Prose:
    """A message's text. `names` are the sender's."""

    def __init__(self, pages: Sequence[Page], names: Collection[str], subject: str = "") -> None:
        self._names, self._subject = names, SUBJECT + subject if subject else ""
        self._text = ""
        self._pictures: list[Placed] = []
        for page in pages:  # Some programs cut the text where a file is attached.
            self._text += "\n" if self._text else ""
            above = self._text.count("\n")
            self._pictures += [replace(p, line=p.line + above) for p in page.pictures]
            self._text += page.text

    def to_read(self) -> bytes:
        """Returns the text if it may hold answers, else nothing. A telling subject leads it."""
        subject_tells = bool(doubtful_lines([Line(0, self._subject)], self._names))
        is_long = len(self._text) > limits.TEXT_BYTES
        if not (subject_tells or is_long or may_hold_answers(self._lines, self._names)):
            return b""
        heading = f"{self._subject}\n\n" if subject_tells or CODE.search(self._subject) else ""
        return (heading + self._text).encode(errors="replace")

    def cover(self) -> str:
        """Returns the subject and the sender's own words, to be kept beside the files."""
        words = [line for line in own_words(self._lines) if not line.lstrip().startswith("#")]
        return "\n".join(filter(None, [self._subject, *words]))[:_LONGEST_COVER]

    def only_thanks(self) -> bool:
        """Returns whether it is a reply that says thanks, and announces no file."""
        is_reply = _REPLY.match(self._subject.removeprefix(SUBJECT))
        return bool(is_reply) and only_thanks(self._lines, self._names)

    def embedded_pictures(self) -> Iterator[tuple[str, bytes]]:
        """Yields a name and the bytes of each picture in a `data:` address, but for decoration."""
        for picture in self._pictures:
            if header := _DATA.match(picture.source):
                data = unquote_to_bytes(picture.source[header.end() :])
                if "base64" in header[2].lower():
                    data = _from_base64(data)
                if not is_decoration(data, picture.label, self._place(picture)):
                    yield f"picture{mimetypes.guess_extension(header[1].lower()) or ''}", data

    def is_decoration(self, data: bytes, name: str, content_id: str) -> bool:
        """Returns whether a picture that the mail holds under this ID surely shows no answer."""
        shown = [p for p in self._pictures if unquote(p.source[4:]) == content_id]
        label = f"{name} {content_id.partition('@')[0]}"
        if not shown:
            return is_decoration(data, label, "message" if self._is_about_pictures else "unknown")
        return all(is_decoration(data, f"{label} {p.label}", self._place(p)) for p in shown)

    def _place(self, picture: Placed) -> Place:
        if self._is_about_pictures:
            return "message"
        if picture.is_trimming:
            return "trimming"
        if self._end is None:
            return "unknown"
        return "message" if picture.line <= self._end else "after"

    @cached_property
    def _lines(self) -> list[Line]:
        return split_lines(self._text[: limits.TEXT_BYTES], True, self._names)

    @cached_property
    def _end(self) -> int | None:
        return message_end(self._lines, self._names)

    @cached_property
    def _is_about_pictures(self) -> bool:
        return mentions_a_picture(self._lines, self._names)


def _from_base64(text: bytes) -> bytes:
    try:
        return base64.b64decode(text + b"==")
    except binascii.Error:
        return text  # A person is told that it is damaged.
