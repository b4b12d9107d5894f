"""Where a file came from: its path through folders, archives and mails, its time and sender."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, Self

from tvex.intake.envelopes import Envelope
from tvex.intake.platform_folders import student_folders

# "server": when the mailbox got it, as IMAP tells.
# "received": stamped by the mail server. "date": the sender's clock. "forwarded": either of the
# two, but from a mail inside another mail, whose sender could have edited it. "archive" and
# "file": a modification time, which may be no more than the time of the download.
Kind = Literal["pdf", "text", "other"]
TimeSource = Literal[
    "server", "received", "date", "forwarded", "archive", "file", "browser", "none"
]

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Origin:
    name: str
    sent: datetime | None = None
    time_source: TimeSource = "none"
    sender: str = ""
    sender_name: str = ""
    mail: str = ""  # the name of the innermost mail that it came in
    envelopes: tuple[Envelope, ...] = ()  # of all mails that it came in, the outermost first
    cover: str = ""  # what the innermost one says

    @property
    def in_mail(self) -> bool:
        return bool(self.mail)

    def inside(self, name: str) -> Self:
        return replace(self, name=f"{self.name}/{printable(name)}")

    def modified(self, time: datetime | None, source: TimeSource) -> Self:
        """Returns the origin with a file's own time as the time of sending.

        That counts only outside a mail: anyone can set it.
        """
        return (
            self if self.in_mail or time is None else replace(self, sent=time, time_source=source)
        )

    def hints(self) -> tuple[str, ...]:
        """Returns the names and logins that the sender and a platform's folders suggest.

        The numbers in Moodle's and ILIAS's folder names are no student IDs.
        """
        hints = [hint for folder in student_folders(self.name) for hint in folder.hints]
        return tuple(dict.fromkeys(filter(None, [*hints, self.sender_name])))

    def names(self) -> tuple[str, ...]:
        """Returns all that tells the sender's name."""
        return sender_names(self.sender, self.hints())

    def bundle(self) -> str:
        """Returns the innermost mail or student's folder that the file came in, or ""."""
        return max([self.mail, *(folder.path for folder in student_folders(self.name))], key=len)


def sender_names(address: str, hints: Iterable[str]) -> tuple[str, ...]:
    return (address.partition("@")[0], *hints)


def name_words(names: Iterable[str]) -> set[str]:
    """Returns the words of these names, folded and without initials."""
    return {word for name in names for word in re.findall(r"[^\W\d_]{2,}", folded(name))}


def folded(text: str) -> str:
    """Returns the text in lower case, with "ü" as "ue" and "ß" as "ss"."""
    return unicodedata.normalize("NFC", text).casefold().translate(_SPELLED_OUT)


def printable(name: str) -> str:
    """Returns the name in a form that is safe in a terminal, in JSON and in SQLite.

    It also composes umlauts, which macOS decomposes.
    """
    return _UNPRINTABLE.sub("\ufffd", unicodedata.normalize("NFC", name))


class UniqueNames:
    """Tells apart the attachments of a mail, or the entries of a ZIP, that share a name."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}

    def __call__(self, name: str) -> str:
        count = self._counts[name] = self._counts.get(name, 0) + 1
        return name if count == 1 else self(f"{name} ({count})")
