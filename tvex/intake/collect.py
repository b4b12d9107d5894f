"""Finds the submitted files in folders, archives and mails, one at a time."""

import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from datetime import UTC, datetime
from email.message import Message
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import IO

from tvex.errors import InputError
from tvex.intake import archives, limits, mails, tnef
from tvex.intake.answer_file import holds_answers
from tvex.intake.archives import Budget
from tvex.intake.decoding import decode_text
from tvex.intake.envelopes import Envelope
from tvex.intake.html_text import read_html
from tvex.intake.mail_parts import parse_head, parse_mail
from tvex.intake.messages import Prose
from tvex.intake.origin import Kind, Origin, TimeSource, UniqueNames, printable
from tvex.intake.platform_folders import student_folders
from tvex.intake.returned_data import is_returned_data
from tvex.intake.shelf import Shelf
from tvex.intake.sniffing import HEAD_BYTES, is_litter, is_tiff, sniff
from tvex.intake.uploaders import FILE_LIST, Uploaders, read_uploaders

_ONLINE_TEXT = re.compile(r"_assignsubmission_onlinetext[^/]*/?onlinetext\.html$")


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
    is_body: bool = False  # a mail's own text, or Moodle's online text
    path: Path | None = field(default=None, compare=False)  # where its bytes lie, if anywhere
    envelopes: tuple[Envelope, ...] = field(default=(), compare=False)  # the outermost mail first
    cover: str = field(default="", compare=False, repr=False)  # what the innermost one says

    @property
    def source(self) -> bytes | Path:
        """Returns its bytes, or its path if it is too large for the memory."""
        return self.data or self.path or b""


@dataclass(frozen=True)
class Problem:
    file: str
    message: str
    # What to keep of it, if someone meant to hand it in. Its data is empty past a size limit.
    received: Received | None = field(default=None, compare=False, repr=False)


class Thanks(Problem):
    """A reply that only says thanks."""


@dataclass(frozen=True, kw_only=True)
class _Large(Received):
    """A file that may be a stack of scans. Its stream is open until the next file is asked for."""

    stream: IO[bytes]


class _NothingError(InputError):
    """There is nothing to mark here, which matters only if the student sent nothing else."""


class _Nothing(Problem):
    """What a `_NothingError` becomes."""


_Results = Iterator[Received | Problem]
_Lists = Callable[[str], Uploaders | None]  # gives Stud.IP's list of files in a folder
_Content = Callable[[], bytes]  # loads a file that could not be read, to keep it for a person


def collect(paths: Iterable[str | os.PathLike[str]], shelf: Shelf | None = None) -> _Results:
    """Yields a `Received` or a `Problem` for every file in `paths`.

    Nothing raises. With a `shelf`, a large PDF or TIFF comes with a path instead of its data, and
    is copied there if it is in an archive or a mail. Nothing else is written.
    """
    filled: set[str] = set()
    empty: list[Problem] = []
    lists = cache(_list_on_disk)
    for path in map(Path, paths):
        for found in _on_disk(path, frozenset(), lists):
            item = _with_path(found, shelf) if isinstance(found, Received) else found
            received = item if isinstance(item, Received) else item.received
            bundle = received.bundle if received else ""
            if not isinstance(item, _Nothing):
                filled.add(bundle)
                yield item
            elif _is_unused_folder(item):
                continue
            elif bundle:
                empty.append(Problem(item.file, item.message, received))
            else:
                yield Problem(item.file, item.message)
    yield from (p for p in empty if p.received and p.received.bundle not in filled)


def collect_mail(data: bytes, is_whole: bool, origin: Origin, shelf: Shelf | None) -> _Results:
    """Does as `collect` for one mail from a server. Of one that is too large, pass the start."""
    for found in _one_mail(data, is_whole, origin, 0, None):
        yield _with_path(found, shelf) if isinstance(found, Received) else found


def _with_path(received: Received, shelf: Shelf | None) -> Received | Problem:
    if not isinstance(received, _Large):
        return received
    plain = Received(**{each.name: getattr(received, each.name) for each in fields(Received)})
    try:
        if shelf is None:
            raise InputError(limits.too_large(limits.FILE_BYTES))
        return replace(plain, path=plain.path or shelf.keep(received.stream))
    except Exception as error:  # a damaged entry, or a full disk
        return Problem(plain.name, _cause(error), replace(plain, kind="other", path=None))


def _guarded(origin: Origin, results: _Results, content: _Content | None) -> _Results:
    try:
        yield from results
    except Exception as error:  # whatever a parser makes of one file, the others go on
        yield _problem(origin, error, content)


def _problem(origin: Origin, error: Exception, content: _Content | None) -> Problem:
    """Without `content` there is no file, and only its place may show that one was meant."""
    if isinstance(error, mails.NoHandInError):
        kind = Thanks if isinstance(error, mails.OnlyThanksError) else Problem
        return kind(origin.name, str(error))
    data = b""
    with suppress(Exception):  # It may be unreadable for the same cause.
        data = content() if content else b""
    kept = _received(origin, data, "other") if content or origin.bundle() else None
    problem = _Nothing if isinstance(error, _NothingError) else Problem
    return problem(origin.name, _cause(error), kept)


def _cause(error: Exception) -> str:
    match error:
        case InputError():
            return str(error)
        case FileNotFoundError():
            return "there is no such file or folder"
        case OSError():
            return f"it cannot be read: {error.strerror or 'it is damaged'}"
        case zipfile.BadZipFile() | zlib.error() | EOFError():
            return "the archive's entry is damaged"
    return f"the file is damaged ({type(error).__name__})"


def _on_disk(path: Path, ancestors: frozenset[Path], lists: _Lists) -> _Results:
    origin = Origin(printable(path.as_posix()))
    return _guarded(origin, _path(path, origin, ancestors, lists), None)


def _path(path: Path, origin: Origin, ancestors: frozenset[Path], lists: _Lists) -> _Results:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        yield from _folder(path, ancestors, lists)
    elif path.name == FILE_LIST and lists(path.parent.as_posix()):
        return
    elif stat.S_ISREG(status.st_mode):
        origin = _uploaded(origin, path.as_posix(), lists)
        origin = origin.modified(datetime.fromtimestamp(status.st_mtime, UTC), "file")
        for item in _file(lambda: path.open("rb"), status.st_size, origin, 0, None):
            if isinstance(item, Received) and item.name == origin.name and item.kind != "text":
                yield replace(item, path=path)
            else:
                yield item
    else:
        raise InputError("it is neither a file nor a folder")


def _folder(path: Path, ancestors: frozenset[Path], lists: _Lists) -> _Results:
    place = path.resolve()
    if place in ancestors:
        raise InputError("the link leads back to a folder above it")
    names = sorted(child.name for child in path.iterdir() if not is_litter(child.name))
    if not names:
        raise _NothingError(archives.EMPTY_FOLDER)
    for name in names:
        yield from _on_disk(path / name, ancestors | {place}, lists)


def _list_on_disk(folder: str) -> Uploaders | None:
    path = Path(folder, FILE_LIST)
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= limits.TABLE_BYTES:
            return read_uploaders(path.read_bytes())
    return None


def _list_in_zip(
    archive: zipfile.ZipFile, entries: dict[str, archives.Entry], folder: str
) -> Uploaders | None:
    entry = entries.get(PurePosixPath(folder, FILE_LIST).as_posix())
    if entry and not entry.refusal and entry.info.file_size <= limits.TABLE_BYTES:
        with suppress(Exception):  # A damaged list is reported like any other entry.
            return read_uploaders(archive.read(entry.info))
    return None


def _uploaded(origin: Origin, path: str, lists: _Lists) -> Origin:
    """Returns the origin with the name of whoever has uploaded the file to a Stud.IP folder."""
    if origin.in_mail or origin.sender_name:  # This list is in a student's own archive.
        return origin
    file = PurePosixPath(path)
    for folder in file.parents:
        if uploaders := lists(folder.as_posix()):
            return replace(origin, sender_name=uploaders.of(file.relative_to(folder).as_posix()))
    return origin


def _is_unused_folder(problem: Problem) -> bool:
    """Stud.IP's Aufgaben plugin makes its folders before anything is handed in."""
    platforms = [folder.platform for folder in student_folders(problem.file)]
    return problem.message == archives.EMPTY_FOLDER and platforms[-1:] == ["aufgaben"]


def _is_feedback(origin: Origin) -> bool:
    """Tells the teachers' files in a download of Stud.IP's Aufgaben plugin."""
    folders = [] if origin.in_mail else student_folders(origin.name)
    return len(folders) == 1 and folders[0].holds_feedback


def _file(
    opener: Callable[[], IO[bytes]], size: int, origin: Origin, depth: int, budget: Budget | None
) -> _Results:
    @cache
    def content() -> bytes:
        with opener() as stream:
            return stream.read(size) if size <= limits.FILE_BYTES else b""

    def results() -> _Results:
        with opener() as stream:
            yield from _stream(stream, size, origin, depth, budget, content)

    return _guarded(origin, results(), content)


def _in_memory(data: bytes, origin: Origin, depth: int, budget: Budget | None) -> _Results:
    return _file(partial(io.BytesIO, data), len(data), origin, depth, budget)


def _stream(
    stream: IO[bytes],
    size: int,
    origin: Origin,
    depth: int,
    budget: Budget | None,
    content: _Content,
) -> _Results:
    head = stream.read(HEAD_BYTES)
    stream.seek(0)

    def load(limit: int) -> bytes:
        if size > limit:
            raise InputError(limits.too_large(limit))
        pay()
        return stream.read(size + 1)

    def pay() -> None:
        if budget and size > limits.FILE_BYTES:
            budget.spend(size)

    if _is_feedback(origin):
        raise mails.NoHandInError("it lies in a folder for feedback, and is no submission")
    if _ONLINE_TEXT.search(origin.name):
        yield from _online_text(load(limits.FILE_BYTES), origin, depth, budget)
        return
    if not head:
        raise InputError("the file is empty")
    match sniff(head):
        case "pdf" | "document" as found if size > limits.FILE_BYTES and (
            found == "pdf" or is_tiff(head)
        ):
            if size > limits.STACK_BYTES:
                raise InputError(limits.too_large(limits.STACK_BYTES))
            if budget and size > budget.size:
                raise InputError(limits.too_large(limits.FILE_BYTES))
            pay()
            bare = _received(origin, b"", "pdf" if found == "pdf" else "other")
            yield _Large(**vars(bare), stream=stream)
        case "pdf":
            yield _received(origin, load(limits.FILE_BYTES), "pdf")
        case "text":
            if is_returned_data(origin.name, text := load(limits.TEXT_BYTES)):
                raise _NothingError("this is a sheet's data file, which holds no answers")
            yield _received(origin, text, "text")
        case "document":
            yield _received(origin, load(limits.FILE_BYTES), "other")
        case "html":
            yield _web_page(origin, load(limits.FILE_BYTES))
        case "zip":
            seekable = io.BytesIO(load(limits.INNER_ARCHIVE_BYTES)) if depth else stream
            yield from _zip(seekable, size, origin, depth, budget, content)
        case "mail" if size > limits.MAIL_BYTES:
            yield _oversized_mail(head, origin)
        case "mail":
            yield from _mail(load(limits.MAIL_BYTES), origin, depth, budget)
        case "mbox":
            pay()
            yield from _mailbox(stream, origin, depth, budget)
        case "tnef":
            mail = tnef.as_mail(load(limits.MAIL_BYTES))
            origin = replace(origin, mail=origin.bundle() or origin.name)
            yield from _attachments(mail, origin, depth, budget, _NothingError)
        case "packed":
            raise InputError("this kind of archive cannot be read; unpack it first")
        case "unknown":
            raise InputError("the file is no PDF, text, picture, office file, ZIP archive or mail")


def _received(origin: Origin, data: bytes, kind: Kind, is_body: bool = False) -> Received:
    sender = origin.sent, origin.time_source, origin.sender, origin.hints()
    mail = origin.envelopes, origin.cover
    return Received(origin.name, data, kind, *sender, origin.bundle(), is_body, None, *mail)


def _body(origin: Origin, text: bytes) -> Received | Problem:
    if len(text) <= limits.TEXT_BYTES:
        return _received(origin, text, "text", is_body=True)
    kept = _received(origin, text[: limits.FILE_BYTES], "other")
    return Problem(origin.name, limits.too_large(limits.TEXT_BYTES), kept)


def _web_page(origin: Origin, data: bytes) -> Received:
    if len(data) <= limits.TEXT_BYTES:
        page = read_html(decode_text(data))
        if not page.pictures and holds_answers(text := page.text.encode()):
            return _received(origin, text, "text")
    return _received(origin, data, "other")


def _online_text(data: bytes, origin: Origin, depth: int, budget: Budget | None) -> _Results:
    prose = Prose([read_html(decode_text(data))], origin.names())
    text, pictures, unique = prose.to_read(), list(prose.embedded_pictures()), UniqueNames()
    if text:
        yield _body(origin, text)
    elif not pictures:
        raise _NothingError("the online text holds no answers")
    for name, picture in pictures:
        yield from _in_memory(picture, origin.inside(unique(name)), depth + 1, budget)


def _check_depth(depth: int) -> None:
    if depth >= limits.NESTING:
        raise InputError(f"archives and mails are nested deeper than the limit of {limits.NESTING}")


def _zip(
    stream: IO[bytes],
    size: int,
    origin: Origin,
    depth: int,
    outer: Budget | None,
    content: _Content,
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
        lists = cache(partial(_list_in_zip, archive, {entry.name: entry for entry in entries}))
        for entry in entries:
            file = PurePosixPath(entry.name)
            if file.name == FILE_LIST and lists(file.parent.as_posix()):
                continue
            inner = origin.inside(entry.name).modified(entry.modified, "archive")
            inner = _uploaded(inner, entry.name, lists)
            if entry.refusal == archives.EMPTY_FOLDER:
                yield _problem(inner, _NothingError(entry.refusal), None)
            elif entry.refusal:
                # Only with the archive can a person get at it, but not with the whole class's.
                is_own = inner.bundle() == origin.bundle()
                yield _problem(inner, InputError(entry.refusal), content if is_own else bytes)
            else:
                opener = partial(archive.open, entry.info)
                yield from _file(opener, entry.info.file_size, inner, depth + 1, budget)


def _mailbox(stream: IO[bytes], origin: Origin, depth: int, budget: Budget | None) -> _Results:
    for number, (data, is_whole) in enumerate(mails.split_mailbox(stream), start=1):
        yield from _one_mail(data, is_whole, origin.inside(f"mail {number}"), depth, budget)


def _one_mail(
    data: bytes, is_whole: bool, origin: Origin, depth: int, budget: Budget | None
) -> _Results:
    if is_whole:
        yield from _guarded(origin, _mail(data, origin, depth, budget), partial(bytes, data))
    else:
        yield _oversized_mail(data[:HEAD_BYTES], origin)


def _oversized_mail(head: bytes, outer: Origin) -> Problem:
    origin = mails.mail_origin(parse_head(head), outer)
    return Problem(
        origin.name, limits.too_large(limits.MAIL_BYTES), _received(origin, b"", "other")
    )


def _mail(content: bytes | Message, outer: Origin, depth: int, budget: Budget | None) -> _Results:
    mail = parse_mail(content) if isinstance(content, bytes) else content
    origin = mails.mail_origin(mail, outer)
    results = _attachments(mail, origin, depth, budget, InputError)
    seen: set[tuple[bytes, ...]] = set()
    for item in _guarded(origin, results, partial(bytes, content)):
        if isinstance(item, Received) and item.is_body and item.bundle == origin.bundle():
            if (words := tuple(item.data.split())) in seen:
                continue  # winmail.dat repeats the mail's text.
            seen.add(words)
        yield item


def _attachments(
    mail: Message, origin: Origin, depth: int, budget: Budget | None, if_none: type[InputError]
) -> _Results:
    _check_depth(depth)
    attachments = mails.attachments(mail, origin)
    if not attachments:
        raise if_none(mails.has_nothing(mail, origin))
    for attachment in attachments:
        inner, data = origin.inside(attachment.name), attachment.content
        inner = replace(inner, cover=attachment.cover or origin.cover)
        if not isinstance(data, bytes):
            yield from _guarded(inner, _mail(data, inner, depth + 1, budget), partial(bytes, data))
        elif attachment.is_body:
            yield _body(inner, data)
        else:
            yield from _in_memory(data, inner, depth + 1, budget)
