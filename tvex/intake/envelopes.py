"""What a mail says about itself: who sent it to whom, and whether a machine wrote it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

# "automatic mail" has a machine's sign and answers nothing. It may be a scanner's or a platform's.
MachineKind = Literal[
    "", "bounce", "delay notice", "delivery notice", "read receipt", "auto-reply", "automatic mail"
]
REPORTS = ("bounce", "delay notice", "delivery notice", "read receipt")


@dataclass(frozen=True)
class MachineSigns:
    kind: MachineKind = ""  # empty if it looks like a person's
    is_certain: bool = False  # that it is a machine's answer to another mail
    is_bulk: bool = False  # it came through a list, or is a newsletter
    failed: tuple[str, ...] = ()  # the addresses that a report is about
    mentioned: tuple[str, ...] = ()  # those of the returned mail, or else in the report's text
    reason: str = ""
    returned_subject: str = ""
    returned_id: str = ""


@dataclass(frozen=True)
class Envelope:
    name: str  # for display, like a file's
    sender: str
    recipients: tuple[str, ...]
    subject: str
    message_id: str
    claimed: datetime | None  # the time in its own headers
    signs: MachineSigns
    thread: tuple[str, ...] = ()  # the IDs of the mails that it answers, the oldest first
