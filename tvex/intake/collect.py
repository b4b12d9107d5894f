"""Finds the submitted files in folders, archives and mails, one at a time."""

import io
import os
import stat
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.message import Message
from pathlib import Path
from typing import IO, Literal

from tvex.errors import InputError
from tvex.intake import archives, limits, mails
from tvex.intake.answer_file import holds_answers
from tvex.intake.archives import Budget
from tvex.intake.decoding import decode_text
from tvex.intake.html_text import html_to_text
from tvex.intake.origin import Origin, TimeSource, printable
from tvex.intake.sniffing import HEAD_BYTES, is_litter, sniff

Kind = Literal["pdf", "text", "other"]


@dataclass(frozen=True)
class Received:
    name: str  # for display: "all.zip/Erika Muster_123_assignsubmission_file/sheet.pdf"
    data: bytes = field(repr=False)
    kind: Kind  # "other": a picture or an office file, which a person must look at
    sent: datetime | None = None
    time_source: TimeSource = "none"
    sender: str = ""  # a mail address
    hints: tuple[str, ...] = ()  # names and logins, from the folder's name or the mail's sender
    bundle: str = ""  # the mail or the platform's folder that it came in, with other files
    is_body: bool = False  # a mail's own text


@dataclass(frozen=True)
class Problem:
    file: str
    message: str
    # What to keep of it, if someone meant to hand it in. Its data is empty past a size limit.
    received: Received | None = field(default=None, compare=False, repr=False)


_Results = Iterator[Received | Problem]


def collect(paths: Iterable[str | os.PathLike[str]]) -> _Results:
    """Yields a `Received` or a `Problem` for every file in `paths`.

    Nothing raises and nothing is written.
    """
    for path in map(Path, paths):
        origin = Origin(printable(path.as_posix()))
        yield from _guarded(origin, _path(path, origin, frozenset()))


def _guarded(origin: Origin, results: _Results) -> _Results:
    try:
        yield from results
    except InputError as error:
        yield Problem(origin.name, str(error))
    except FileNotFoundError:
        yield Problem(origin.name, "there is no such file or folder")
    except OSError as error:
        yield Problem(origin.name, f"it cannot be read: {error.strerror or 'it is damaged'}")
    except (zipfile.BadZipFile, zlib.error, EOFError):
        yield Problem(origin.name, "the archive's entry is damaged")
    except Exception as error:  # whatever a parser makes of one file, the others go on
        yield Problem(origin.name, f"the file is damaged ({type(error).__name__})")


def _path(path: Path, origin: Origin, ancestors: frozenset[Path]) -> _Results:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        yield from _folder(path, ancestors)
    elif stat.S_ISREG(status.st_mode):
        origin = origin.modified(datetime.fromtimestamp(status.st_mtime, UTC), "file")
        with path.open("rb") as stream:
            yield from _stream(stream, status.st_size, origin, 0, None)
    else:
        raise InputError("it is neither a file nor a folder")


def _folder(path: Path, ancestors: frozenset[Path]) -> _Results:
    place = path.resolve()
    if place in ancestors:
        raise InputError("the link leads back to a folder above it")
    names = sorted(child.name for child in path.iterdir() if not is_litter(child.name))
    if not names:
        raise InputError("the folder is empty")
    for name in names:
        origin = Origin(printable((path / name).as_posix()))
        yield from _guarded(origin, _path(path / name, origin, ancestors | {place}))


def _stream(
    stream: IO[bytes], size: int, origin: Origin, depth: int, budget: Budget | None
) -> _Results:
    head = stream.read(HEAD_BYTES)
    stream.seek(0)
    if not head:
        raise InputError("the file is empty")

    def load(limit: int) -> bytes:
        if size > limit:
            raise InputError(limits.too_large(limit))
        pay()
        return stream.read(size + 1)

    def pay() -> None:
        if budget and size > limits.FILE_BYTES:
            budget.spend(size)

    match sniff(head):
        case "pdf":
            yield _received(origin, load(limits.FILE_BYTES), "pdf")
        case "text":
            yield _received(origin, load(limits.TEXT_BYTES), "text")
        case "document":
            yield _received(origin, load(limits.FILE_BYTES), "other")
        case "html":
            yield _web_page(origin, load(limits.FILE_BYTES))
        case "zip":
            seekable = io.BytesIO(load(limits.INNER_ARCHIVE_BYTES)) if depth else stream
            yield from _zip(seekable, size, origin, depth, budget)
        case "mail":
            yield from _mail(load(limits.MAIL_BYTES), origin, depth, budget)
        case "mbox":
            pay()
            yield from _mailbox(stream, origin, depth, budget)
        case "packed":
            raise InputError("this kind of archive cannot be read; unpack it first")
        case "unknown":
            raise InputError("the file is no PDF, text, picture, office file, ZIP archive or mail")


def _received(origin: Origin, data: bytes, kind: Kind) -> Received:
    return Received(
        origin.name, data, kind, origin.sent, origin.time_source, origin.sender, origin.hints()
    )


def _web_page(origin: Origin, data: bytes) -> Received:
    if len(data) <= limits.TEXT_BYTES:
        text = html_to_text(decode_text(data)).encode()
        if holds_answers(text):
            return _received(origin, text, "text")
    return _received(origin, data, "other")


def _check_depth(depth: int) -> None:
    if depth >= limits.NESTING:
        raise InputError(f"archives and mails are nested deeper than the limit of {limits.NESTING}")


def _zip(
    stream: IO[bytes], size: int, origin: Origin, depth: int, outer: Budget | None
) -> _Results:
    with archives.open_zip(stream) as archive:
        if archives.is_office_file(archive):
            if size > limits.FILE_BYTES:
                raise InputError(limits.too_large(limits.FILE_BYTES))
            stream.seek(0)
            yield _received(origin, stream.read(), "other")
            return
        _check_depth(depth)
        budget = Budget.of_archive(size, outer)
        entries = archives.entries(archive, budget)
        if not entries:
            raise InputError("the archive is empty")
        for entry in entries:
            inner = origin.inside(entry.name).modified(entry.modified, "archive")
            yield from _guarded(inner, _zip_entry(archive, entry, inner, depth + 1, budget))


def _zip_entry(
    archive: zipfile.ZipFile, entry: archives.Entry, origin: Origin, depth: int, budget: Budget
) -> _Results:
    if entry.refusal:
        raise InputError(entry.refusal)
    with archive.open(entry.info) as stream:
        yield from _stream(stream, entry.info.file_size, origin, depth, budget)


def _mailbox(stream: IO[bytes], origin: Origin, depth: int, budget: Budget | None) -> _Results:
    for number, data in enumerate(mails.split_mailbox(stream), start=1):
        inner = origin.inside(f"mail {number}")
        if data is None:
            yield Problem(inner.name, limits.too_large(limits.MAIL_BYTES))
        else:
            yield from _guarded(inner, _mail(data, inner, depth, budget))


def _mail(content: bytes | Message, outer: Origin, depth: int, budget: Budget | None) -> _Results:
    _check_depth(depth)
    mail = mails.parse_mail(content) if isinstance(content, bytes) else content
    origin = mails.mail_origin(mail, outer)
    attachments = mails.attachments(mail)
    if not attachments:
        raise InputError(f"{mails.describe(mail, origin)} has no attachment and no answers")
    only_logos = all(attachment.is_logo for attachment in attachments)
    for attachment in attachments:
        if attachment.is_logo and not only_logos:
            continue
        inner, data = origin.inside(attachment.name), attachment.content
        if isinstance(data, bytes):
            yield from _guarded(
                inner, _stream(io.BytesIO(data), len(data), inner, depth + 1, budget)
            )
        else:
            yield from _guarded(inner, _mail(data, inner, depth + 1, budget))
