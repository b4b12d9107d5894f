"""Lists a ZIP within limits. Its entries are read into memory, never written to a disk."""

import io
import stat
import struct
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import PurePosixPath
from typing import IO

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.origin import UniqueNames
from tvex.intake.sniffing import is_litter

EMPTY_FOLDER = "the folder is empty"

_OFFICE_PARTS = {"[Content_Types].xml", "META-INF/manifest.xml", "Index/Document.iwa", "mimetype"}
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_UNIX_TIME, _UNICODE_PATH = 0x5455, 0x7075
_TAIL_BYTES = 66_000  # the end records and the longest comment
_DIRECTORY_BYTES_PER_ENTRY = 500
_COMMON_LETTERS = set("äöüÄÖÜßéèêçñóíúø")


@dataclass
class Budget:
    """What may still come out of an archive, and out of those around it."""

    size: int
    entries: int
    outer: "Budget | None"

    @classmethod
    def of_archive(cls, packed: int, outer: "Budget | None") -> "Budget":
        size = min(limits.UNPACKED_BYTES, max(limits.FILE_BYTES, packed * limits.UNPACKED_RATIO))
        return cls(size, limits.ARCHIVE_ENTRIES, outer)

    def spend(self, size: int, entries: int = 0) -> None:
        """Takes bytes and entries from the budget, or raises `InputError` if too few are left.

        It takes nothing if it refuses, so that one student's archive costs the others nothing.
        """
        if entries > self.entries:
            raise _too_many_entries()
        if size > self.size:
            raise InputError(
                f"the archive unpacks to more than the limit of {self.size // limits.MB} MB "
                "that its size allows"
            )
        if self.outer:
            self.outer.spend(size, entries)
        self.size -= size
        self.entries -= entries


@dataclass(frozen=True)
class Entry:
    name: str
    info: zipfile.ZipInfo
    modified: datetime | None
    refusal: str  # why it cannot be read, or ""


def open_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    _check_directory_size(stream)
    try:
        return zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, ValueError, NotImplementedError, struct.error) as error:
        raise InputError("the ZIP archive is damaged or incomplete") from error


def is_office_file(archive: zipfile.ZipFile) -> bool:
    return not _OFFICE_PARTS.isdisjoint(archive.namelist())


def entries(archive: zipfile.ZipFile, budget: Budget) -> list[Entry]:
    """Returns the files and empty folders, sorted by name, and charges them to `budget`.

    Larger files than FILE_BYTES are not yet paid.
    """
    infos = archive.infolist()
    budget.spend(sum(i.file_size for i in infos if i.file_size <= limits.FILE_BYTES), len(infos))
    named = [(_name(info), info) for info in infos]
    named = [pair for pair in named if not any(map(is_litter, pair[0].split("/")))]
    filled = {folder for name, _ in named for folder in PurePosixPath(name).parents}
    unique = UniqueNames()
    return [
        Entry(unique(name.strip("/")), info, _modified(info), _refusal(name, info))
        for name, info in sorted(named, key=lambda pair: pair[0])
        if not (name.endswith("/") and PurePosixPath(name) in filled)
    ]


def _too_many_entries() -> InputError:
    return InputError(f"the archive has more than the limit of {limits.ARCHIVE_ENTRIES} entries")


def _check_directory_size(stream: IO[bytes]) -> None:
    """`zipfile` would load a directory of millions of entries before we could count them."""
    stream.seek(max(0, stream.seek(0, io.SEEK_END) - _TAIL_BYTES))
    tail = stream.read()
    end = tail.rfind(b"PK\x05\x06")
    if end < 0 or len(tail) < end + 22:
        return
    count, size = struct.unpack_from("<HI", tail, end + 10)
    if end >= 76 and tail.startswith(b"PK\x06\x06", end - 76):
        count, size = struct.unpack_from("<QQ", tail, end - 76 + 32)
    if count > limits.ARCHIVE_ENTRIES or size > limits.ARCHIVE_ENTRIES * _DIRECTORY_BYTES_PER_ENTRY:
        raise _too_many_entries()


def _refusal(name: str, info: zipfile.ZipInfo) -> str:
    if name.endswith("/"):
        return EMPTY_FOLDER
    if info.flag_bits & _ENCRYPTED:
        return "the entry is protected by a password; unpack the archive first"
    if stat.S_ISLNK(info.external_attr >> 16):
        return "the entry is only a link to a file elsewhere"
    # zipfile puts no bound on what one step of bzip2 or LZMA unpacks.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "the entry is packed with an unusual method; unpack the archive first"
    return ""


def _name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        unicode_path = dict(_extras(info)).get(_UNICODE_PATH, b"")[5:]
        name = _legacy_name(unicode_path or info.orig_filename.encode("cp437"))
    return name.replace("\\", "/")


def _legacy_name(raw: bytes) -> str:
    """macOS writes UTF-8 without saying so, Windows a DOS code page, and old PHP Latin-1."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        readings = (raw.decode("cp850"), raw.decode("cp1252", "replace"))
        return max(readings, key=lambda name: sum(char in _COMMON_LETTERS for char in name))


def _modified(info: zipfile.ZipInfo) -> datetime | None:
    stamp = dict(_extras(info)).get(_UNIX_TIME, b"")
    with suppress(ValueError, OverflowError, OSError):
        if len(stamp) >= 5 and stamp[0] & 1:
            time = datetime.fromtimestamp(int.from_bytes(stamp[1:5], "little"), UTC)
        else:
            time = datetime(*info.date_time).astimezone()  # a ZIP's own times have no zone
        if time.year > 1980:  # the format's zero
            return time
    return None


def _extras(info: zipfile.ZipInfo) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position + 4 <= len(info.extra):
        tag, length = struct.unpack_from("<HH", info.extra, position)
        position += 4 + length
        yield tag, info.extra[position - length : position]
