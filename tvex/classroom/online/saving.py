"""The rules for what a student's page may store: no silent overwriting, and bounded room."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import datetime

from tvex.classroom.ledger import storable_text
from tvex.classroom.online.assignments import Assignment
from tvex.classroom.online.saves import BYTES_A_ROW, Edit, Save, SaveLog
from tvex.errors import TvexError
from tvex.text import Text

MOST_CHARACTERS = 10_000  # of one field
MOST_PHOTOS = 20
# For one student and sheet, with all earlier versions and removed photos.
MOST_STORED_TEXT, MOST_STORED_PHOTOS = 30_000_000, 150_000_000
_MOST_REMEMBERED = 10_000

TOO_LONG = Text(
    f"Der Text ist zu lang. Kürzen Sie ihn auf {MOST_CHARACTERS} Zeichen.",
    f"The text is too long. Shorten it to {MOST_CHARACTERS} characters.",
)
_UNKNOWN = Text(
    "Dieses Feld gehört nicht zum Blatt. Laden Sie die Seite bitte neu.",
    "This field is not on the sheet. Please load the page again.",
)
_FULL = Text(
    "Der Speicherplatz für dieses Blatt ist aufgebraucht. Wenden Sie sich an die Kursleitung.",
    "The storage for this sheet is used up. Please contact your lecturer.",
)
_TOO_MANY = Text(
    f"Ein Blatt kann höchstens {MOST_PHOTOS} Fotos haben. Entfernen Sie zuerst eines.",
    f"A sheet can have at most {MOST_PHOTOS} photos. Remove one first.",
)


class NotStoredError(TvexError):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason["en"])
        self.reason = reason


class _OvertakenError(Exception):
    """Another page has changed one of an answer's fields."""


@dataclass(frozen=True)
class Typing:
    """A field's new text."""

    text: str
    base: int  # the version that it was typed over
    # For a draft that a page has left behind: that page, and the last turn that it can have sent.
    left_by: tuple[str, int] | None = None


@dataclass(frozen=True)
class Sending:
    """One request of a page."""

    assignment: Assignment
    time: datetime
    page: str
    turn: int
    fields: Mapping[str, Typing]
    # By field: all fields that only mean something together with it, such as a question's ticks.
    answers: Mapping[str, Sequence[str]]


@dataclass
class Outcome:
    """What became of each field."""

    stored: list[str] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)
    refused: dict[str, Text] = field(default_factory=dict)

    @property
    def is_complete(self) -> bool:
        return not (self.conflicts or self.refused)


class Saver:
    """Use it from one thread. It counts what is stored, so that no save has to add that up."""

    def __init__(self) -> None:
        self._text_bytes: dict[str, int] = {}

    def save(self, log: SaveLog, sending: Sending) -> Outcome:
        """Stores each answer whole or not at all. One that fails does not stop the others."""
        outcome, sent = Outcome(), sending.fields
        outcome.refused = {name: _UNKNOWN for name in sent if name not in sending.answers}
        for names in dict.fromkeys(tuple(sending.answers[n]) for n in sent if n in sending.answers):
            try:
                self._save_answer(log, sending, names)
                outcome.stored += names
            except _OvertakenError:
                outcome.conflicts += names
            except NotStoredError as error:
                outcome.refused |= dict.fromkeys(names, error.reason)
        return outcome

    def add_photo(
        self, log: SaveLog, own: Assignment, file_name: str, data: bytes, time: datetime
    ) -> None:
        """Puts the photo on the sheet, unless it is there already."""
        shown = {photo.name for photo in log.saved(own.team_codes).photos}
        if hashlib.sha256(data).hexdigest() in shown:
            return
        if len(shown) >= MOST_PHOTOS:
            raise NotStoredError(_TOO_MANY)
        if log.bytes_stored(own.code)[1] + len(data) > MOST_STORED_PHOTOS:
            raise NotStoredError(_FULL)
        self._take_room(log, own.code, [file_name])
        log.add_photo(own.code, file_name, data, time)

    def remove_photo(self, log: SaveLog, own: Assignment, digest: str, time: datetime) -> None:
        if any(photo.name == digest for photo in log.saved(own.team_codes).photos):
            log.remove_photo(own.code, digest, time)

    def hand_in(self, log: SaveLog, own: Assignment, time: datetime) -> None:
        """Notes that the sheet is finished, unless it is empty or unchanged since the last note."""
        saves = log.saved(own.team_codes).saves
        if saves and saves[-1].kind != "hand-in":
            log.hand_in(own.code, time)

    def _save_answer(self, log: SaveLog, sending: Sending, names: Sequence[str]) -> None:
        own = sending.assignment
        if not all(name in sending.fields for name in names):
            raise NotStoredError(_UNKNOWN)
        if any(len(sending.fields[name].text) > MOST_CHARACTERS for name in names):
            raise NotStoredError(TOO_LONG)
        edits, news = {}, False
        for name in names:
            typing = sending.fields[name]
            text, earlier = storable_text(typing.text), _sent_before(log, own, name, typing)
            edits[name] = Edit(text, earlier.id if earlier else typing.base)
            news = news or not earlier or not _settles(earlier, text, typing)
        if not news or _repeats_late(log, sending, edits):
            return
        self._take_room(log, own.code, [edit.text for edit in edits.values()])
        # One field alone is stored or not, and needs no taking back.
        with log.all_or_nothing() if len(names) > 1 else nullcontext():
            now = log.save_fields(
                own.code,
                own.team_codes,
                edits,
                time=sending.time,
                page=sending.page,
                turn=sending.turn,
            )
            if any(now[name].text != edit.text for name, edit in edits.items()):
                raise _OvertakenError

    def _take_room(self, log: SaveLog, code: str, texts: Sequence[str]) -> None:
        more = sum(len(text.encode(errors="replace")) + BYTES_A_ROW for text in texts)
        if len(self._text_bytes) > _MOST_REMEMBERED:
            self._text_bytes.clear()
        # The count includes what was not stored after all, so it is checked before a refusal.
        if self._text_bytes.get(code, MOST_STORED_TEXT) + more > MOST_STORED_TEXT:
            self._text_bytes[code] = log.bytes_stored(code)[0]
        if self._text_bytes[code] + more > MOST_STORED_TEXT:
            raise NotStoredError(_FULL)
        self._text_bytes[code] += more


def _repeats_late(log: SaveLog, sending: Sending, edits: Mapping[str, Edit]) -> bool:
    """A save that was on time, and is sent again for want of a reply, must not look late."""
    if sending.assignment.phase(sending.time) == "open":
        return False
    held = log.changed(sending.assignment.team_codes, 0).fields
    return all(held.get(name, "") == edit.text for name, edit in edits.items())


def _sent_before(log: SaveLog, own: Assignment, name: str, typing: Typing) -> Save | None:
    """Returns what a draft's page has stored without hearing back, which is no conflict."""
    last = typing.left_by and log.last_from(own.team_codes, typing.left_by[0], name)
    return last if last and last.id > typing.base else None


def _settles(earlier: Save, text: str, typing: Typing) -> bool:
    """Returns whether the draft has arrived already, or its page has sent something newer."""
    return earlier.text == text or bool(typing.left_by and earlier.turn > typing.left_by[1])
