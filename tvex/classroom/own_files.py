"""Recognises the files that tvex wrote, by what they hold. Only those are ever removed."""

import email.parser
import email.policy
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import Message
from pathlib import Path
from typing import Any

from tvex.classroom import codes
from tvex.intake.collect import Problem
from tvex.typeset.pdf_objects import is_from_same_source

# A mail program that saves a draft adds headers of its own.
_DRAFT_HEADERS = {"from", "to", "subject", "x-unsent", "mime-version", "content-type"}


@dataclass
class Sweep:
    """What became of the outputs that no longer hold."""

    removed: list[Path] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def remove(self, path: Path, *, untouched: bool = True) -> None:
        """Removes the file, unless someone has worked on it. Then it is listed as a problem."""
        cause = "it was changed by hand"
        if untouched:
            try:
                path.unlink(missing_ok=True)
                return self.removed.append(path)
            except OSError as error:
                cause = f"it cannot be removed ({error.strerror})"
        message = f"this no longer holds, but {cause}; do not send it, and remove it yourself"
        return self.problems.append(Problem(str(path), message))


@dataclass(frozen=True)
class Draft:
    recipient: tuple[str, str] | None  # name and address
    text: str
    attachments: dict[str, bytes]
    untouched: bool


def content_of(path: Path) -> bytes:
    """Returns the file's bytes, or none if it is missing or cannot be read."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


def is_untouched(pdf: bytes) -> bool:
    """Tells whether the PDF is as tvex wrote it. A viewer that saves it writes another ending."""
    return b"/Creator(tvex " in pdf and is_from_same_source(pdf, pdf)


def is_foreign(pdf: bytes) -> bool:
    """Tells whether this is a readable PDF that did not come from tvex, such as a tutor's scan."""
    with _opened(pdf) as document:
        return bool(document) and not document.get_metadata_value("Creator").startswith("tvex")


def first_page(pdf: bytes) -> str:
    """Returns the text of the first page on one line, or none if the PDF cannot be read."""
    with suppress(RuntimeError), _opened(pdf) as document:  # PDFium's errors are of that kind.
        return " ".join(document[0].get_textpage().get_text_range().split()) if document else ""
    return ""


@contextmanager
def _opened(pdf: bytes) -> Iterator[Any]:
    """Yields the document, or None. A class's merged sheets exceed the limits of `intake`."""
    document = None
    if pdf:
        import pypdfium2

        with suppress(pypdfium2.PdfiumError):
            document = pypdfium2.PdfDocument(pdf)
    try:
        yield document
    finally:
        if document is not None:
            document.close()


def code_in(path: Path) -> str | None:
    """Returns the code of the personal sheet that a PDF, an answer file or a draft is about."""
    data = content_of(path)
    if path.suffix == ".pdf":
        text = first_page(data)
    elif path.suffix == ".eml":
        draft = read_draft(data)
        texts = [part for name, part in draft.attachments.items() if name.endswith(".txt")]
        text = b"".join(texts).decode(errors="replace")
    else:
        text = data.decode(errors="replace")
    return next(iter(codes.find_codes(text)), None)


def read_draft(data: bytes) -> Draft:
    mail = email.parser.BytesParser().parsebytes(data)
    parts = [part for part in mail.walk() if not part.is_multipart()]
    text = b"".join(_payload(part) for part in parts if not part.get_filename())
    attachments = {name: _payload(part) for part in parts if (name := part.get_filename())}
    recipient = None
    with suppress(ValueError, IndexError):
        [address] = email.policy.default.header_fetch_parse("To", str(mail.get("To", ""))).addresses
        recipient = address.display_name, address.addr_spec
    untouched = "X-Unsent" in mail and set(map(str.lower, mail.keys())) <= _DRAFT_HEADERS
    return Draft(recipient, text.decode(errors="replace"), attachments, untouched)


def _payload(part: Message) -> bytes:
    """Returns the part's content. A text gets back the line ends that it has as a file."""
    data = part.get_payload(decode=True)
    if not isinstance(data, bytes):
        return b""
    return data.replace(b"\r\n", b"\n") if part.get_content_maintype() == "text" else data
