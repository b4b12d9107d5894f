"""Where a file came from: its path through folders, archives and mails, its time and sender."""

import re
import unicodedata
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, Self

# "received": stamped by the mail server. "date": the sender's clock. "forwarded": either of the
# two, but from a mail inside another mail, whose sender could have edited it. "archive" and
# "file": a modification time, which may be no more than the time of the download.
TimeSource = Literal["received", "date", "forwarded", "archive", "file", "none"]

_MOODLE_FOLDER = re.compile(r"(.+?)_\d+_assignsubmission_")
_ILIAS_FOLDER = re.compile(r"([^_\d]+)_([^_\d]+)_(.+)_\d+")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Origin:
    name: str
    sent: datetime | None = None
    time_source: TimeSource = "none"
    sender: str = ""
    sender_name: str = ""
    in_mail: bool = False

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
        """Returns the names and logins that the sender and Moodle's or ILIAS's folders suggest.

        The numbers in these folders' names are no student IDs.
        """
        hints = []
        parts = re.split(r"[/\\]", self.name)
        for position, part in enumerate(parts, start=1):
            if moodle := _MOODLE_FOLDER.match(part):
                hints.append(moodle[1].replace("_", " "))
            elif position < len(parts) and (ilias := _ILIAS_FOLDER.fullmatch(part)):
                hints += [f"{ilias[2]} {ilias[1]}", ilias[3]]
        return tuple(dict.fromkeys(filter(None, [*hints, self.sender_name])))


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
