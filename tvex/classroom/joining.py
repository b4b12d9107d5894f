"""Joins a student's files for one sheet. Only two answers to the same field are rivals."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from tvex.classroom.ledger import storable_text
from tvex.classroom.records import SENDING_TIMES, StoredFile
from tvex.compose.slot_names import slot_of
from tvex.intake.readings import Reading
from tvex.marking.marks import Mark
from tvex.sheets.filled import TWO_VALUES, Filled
from tvex.sheets.unseen import name_of

_CELL = re.compile(r"(_\d+)+")


@dataclass(frozen=True)
class Claim:
    """What one file says at one place: in a table's cell, or for any other answer as a whole."""

    file: StoredFile
    answer: str  # its slot's name
    fields: Mapping[str, str]
    words: str  # to compare it
    is_quoted: bool
    is_ambiguous: bool
    time: datetime  # the file's; in the browser, that of the last change at this place


class Pile:
    """The marked files of one student for one sheet."""

    def __init__(self, files: Sequence[StoredFile]) -> None:
        self._files = files

    def said_by(self, file: StoredFile) -> Mapping[str, Claim]:
        """Returns all that the file holds, by place."""
        return self._claims[file.id]

    def news_in(self, file: StoredFile) -> dict[str, Claim]:
        """Returns what the file holds, by place, but for quotations of another file."""
        claims = self.said_by(file)
        return {place: claim for place, claim in claims.items() if not self._is_echo(place, claim)}

    def fields_of(self, file: StoredFile, answer: str) -> Mapping[str, str]:
        return self._fields[file.id].get(answer, {})

    def _is_echo(self, place: str, claim: Claim) -> bool:
        def age(each: Claim) -> tuple[object, ...]:
            return each.time, each.is_quoted, each.file.id

        others = (claims[place] for claims in self._claims.values() if place in claims)
        return claim.is_quoted and any(
            other.words == claim.words and age(other) < age(claim) for other in others
        )

    @cached_property
    def _fields(self) -> dict[int, dict[str, dict[str, str]]]:
        found: dict[int, dict[str, dict[str, str]]] = {}
        for file in self._files:
            names, found[file.id] = set(map(name_of, file.marks)), defaultdict(dict)
            for field, text in file.filled.fields.items():
                if text.strip() and (name := slot_of(field, names)):
                    found[file.id][name][field] = text
        return found

    @cached_property
    def _last_changes(self) -> dict[int, dict[str, datetime]]:
        """By file and answer. Taking a tick away changes it too, so the emptied fields count."""
        found: dict[int, dict[str, datetime]] = {}
        for file in self._files:
            names, own = set(map(name_of, file.marks)), found.setdefault(file.id, {})
            for field, time in file.filled.saved_at.items():
                if name := slot_of(field, names):
                    own[name] = max(time, own.get(name, time))
        return found

    @cached_property
    def _claims(self) -> dict[int, dict[str, Claim]]:
        # An unticked box is an answer too, so ticks are not gathered from several files.
        wholes = {
            name
            for answers in self._fields.values()
            for name, fields in answers.items()
            if not all(_CELL.fullmatch(field, len(name)) for field in fields)
        }
        return {
            file.id: {
                place: claim
                for mark in file.marks
                for place, claim in self._claims_on(file, mark, name_of(mark) in wholes)
            }
            for file in self._files
        }

    def _claims_on(self, file: StoredFile, mark: Mark, whole: bool) -> Iterator[tuple[str, Claim]]:
        name, is_ambiguous = name_of(mark), mark.reason == TWO_VALUES.code
        if not mark.typed and not is_ambiguous:
            return
        fields = self.fields_of(file, name)
        places = [(field, {field: text}, text) for field, text in fields.items()]
        for place, own, text in (
            [(name, dict(fields), mark.typed)] if whole or not fields else places
        ):
            is_quoted = bool(own) and own.keys() <= set(file.filled.quoted)
            times = self._last_changes[file.id] if place == name else file.filled.saved_at
            time = times.get(place, file.arrival.sent)
            yield place, Claim(file, name, own, wording(text), is_quoted, is_ambiguous, time)


@dataclass(frozen=True)
class Joined:
    """One file, completed from others."""

    pile: Pile
    files: Sequence[StoredFile]  # the lead, then the others in the order in which they are asked

    @cached_property
    def claims(self) -> dict[str, Claim]:
        """Returns what counts at each place."""
        offers: dict[str, list[Claim]] = defaultdict(list)
        for file in self.files:
            for place, claim in self.pile.news_in(file).items():
                offers[place].append(claim)
        return {place: _first(_not_overtaken(claims)) for place, claims in offers.items()}

    @cached_property
    def sources(self) -> dict[str, StoredFile]:
        """Returns each answer's file by its slot's name; for cells from several, the first."""
        ordered = sorted(self.claims.values(), key=lambda claim: -self.files.index(claim.file))
        return {claim.answer: claim.file for claim in ordered}

    @cached_property
    def filled(self) -> Filled | None:
        """Returns the answers together, or None if the lead alone has just these."""
        if len(self.files) == 1:
            return None
        fields = self._fields(self.claims)
        conflicts = _conflicts(self.claims)
        own = self.pile.said_by(self.files[0])
        is_own = fields == {f: text for claim in own.values() for f, text in claim.fields.items()}
        lead, readings = self.files[0].filled, self._readings(fields)
        pages = {page.key: page for file in self.files for page in file.filled.scans}
        is_own = is_own and readings == lead.readings and len(pages) == len(lead.scans)
        if is_own and conflicts == _conflicts(own):
            return None
        scans = [pages[key] for key in sorted(pages)]
        return Filled("", fields, conflicts, readings=readings, scans=scans)

    @cached_property
    def missing(self) -> set[str]:
        """Returns the fields on pages that no PDF has, unless another file answers them."""
        lacking = [set(file.filled.missing) for file in self.files if file.has_pages]
        fields = set.intersection(*lacking) if lacking else set()
        if not fields:
            return fields
        typed_in = {c.answer for c in self.claims.values() if not c.file.has_pages}
        names = set(map(name_of, self.files[0].marks))
        answered = self._fields(self.claims)
        return {f for f in fields if f not in answered and slot_of(f, names) not in typed_in}

    @cached_property
    def absent_pages(self) -> dict[int, str]:
        """Returns the pages that no scan shows, by number, as `ScannedPage.printing` has them."""
        scans = [file.filled.scans for file in self.files if file.has_pages]
        pages = [page for own in scans for page in own]
        if not (pages and all(scans) and all(page.printing for page in pages)):
            return {}
        present = {page.number for page in pages}
        return {n: exercise for n, exercise in enumerate(pages[0].printing) if n not in present}

    def _readings(self, fields: Mapping[str, str]) -> dict[str, Reading]:
        """Returns the reading behind each field that is taken from a scan, or that none answers."""
        if not any(file.filled.readings for file in self.files):
            return {}
        names = set(map(name_of, self.files[0].marks))
        offers: dict[str, list[Reading]] = defaultdict(list)
        for file in self.files:
            for field, reading in file.filled.readings.items():
                claim = self.claims.get(field) or self.claims.get(slot_of(field, names) or "")
                is_taken = not claim or claim.file is file or field in claim.file.filled.missing
                if is_taken and file.filled.fields.get(field, "") == fields.get(field, ""):
                    offers[field].append(reading)
        return {field: max(readings, key=_needs_a_look) for field, readings in offers.items()}

    def _fields(self, claims: Mapping[str, Claim]) -> dict[str, str]:
        fields: dict[str, str] = {}
        for claim in claims.values():
            # The boxes of one answer can lie on two pages.
            if lacking := set(claim.file.filled.missing):
                for file in reversed(self.files):
                    there = self.pile.fields_of(file, claim.answer)
                    fields |= {f: there[f] for f in lacking & there.keys() if f not in claims}
            fields |= claim.fields
        return fields


def wording(typed: str) -> str:
    """Returns the answer with its spaces evened out, to compare it. Case stays: mW is not MW."""
    return " ".join(storable_text(typed).split())


def _not_overtaken(claims: Sequence[Claim]) -> Sequence[Claim]:
    """An answer in the browser yields to one that was sent later, whatever else was saved since."""
    if len(claims) == 1:
        return claims
    sent = (c for c in claims if c.file.arrival.time_source in SENDING_TIMES and not c.is_quoted)
    times = [claim.time for claim in sent]

    def is_overtaken(claim: Claim) -> bool:
        # It stands before a file that is newer as a whole only if a person has put it there.
        is_as_saved = claim.file.is_state and claim.fields.keys() <= set(claim.file.filled.saved_at)
        return is_as_saved and any(claim.time < time <= claim.file.arrival.sent for time in times)

    return [claim for claim in claims if not is_overtaken(claim)]


def _first(claims: Sequence[Claim]) -> Claim:
    """Quoted text yields. But what it says for the first time may have been typed into it."""
    taken = next((claim for claim in claims if not claim.is_quoted), claims[0])
    is_contested = not taken.is_quoted and any(
        claim.is_quoted and claim.words != taken.words and claim.time >= taken.time
        for claim in claims
    )
    return replace(taken, is_ambiguous=True) if is_contested else taken


def _needs_a_look(reading: Reading) -> tuple[bool, bool]:
    return reading.is_marked and not reading.is_confirmed, reading.is_confirmed


def _conflicts(claims: Mapping[str, Claim]) -> list[str]:
    return sorted({claim.answer for claim in claims.values() if claim.is_ambiguous})
