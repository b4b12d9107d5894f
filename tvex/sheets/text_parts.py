"""Reads an answer file or a mail's text, and compares it with what was issued."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from tvex.compose.slots import Slot
from tvex.errors import InputError, TvexError
from tvex.intake.answer_file import TICKET, AnswerFile, FieldNames, read_lines
from tvex.intake.collect import Received
from tvex.intake.decoding import decode_text
from tvex.intake.findings import Finding
from tvex.intake.issued_comments import are_issued, issued_comments
from tvex.intake.origin import sender_names
from tvex.intake.quoting import Line, split_lines
from tvex.intake.stray_text import asides, own_words, prose_findings, stray_findings
from tvex.intake.text_sections import Section, sections
from tvex.sheets.answer_sheet import blank_answer_file
from tvex.sheets.filled import Filled, NoSheetError, Unread
from tvex.sheets.issued import Issued, Register

_NO_ANSWER_FILE = f"this is no tvex answer file: the line `{TICKET} = …` is missing"
_FREE_TEXT = "this message may hold answers"
_MOST_SHEETS = 1_000


def read_text_parts(received: Received, register: Register) -> list[Filled | Unread]:
    """Returns a part for each sheet that the text names. Raises `NoSheetError` if there is none."""
    text, names = decode_text(received.data), sender_names(received.sender, received.hints)
    lines = split_lines(text, received.is_body, names)
    found = sections(lines, register.codes_in)
    tickets = list(dict.fromkeys(section.ticket for section in found if section.ticket))
    if not tickets:
        tickets = register.codes_in(text)
        if len(tickets) != 1:
            raise NoSheetError(_FREE_TEXT if received.is_body else _NO_ANSWER_FILE)
    if len(tickets) > _MOST_SHEETS:
        raise InputError(f"the text names more than the limit of {_MOST_SHEETS} sheets")
    if len(tickets) > 1:
        return _several(found, lines, register, names)
    filled = _read(lines, tickets[0], register.issued(tickets[0]), names)
    if filled.fields:
        return [filled]
    if received.is_body:
        return [Unread(filled.ticket, _FREE_TEXT)]
    raise NoSheetError(_NO_ANSWER_FILE)


def _several(
    found: Sequence[Section], lines: Sequence[Line], register: Register, names: Collection[str]
) -> list[Filled | Unread]:
    sheets: dict[str, Issued] = {}
    unknown: dict[str, Unread] = {}
    own: dict[str, list[Line]] = defaultdict(list)
    around = [line for section in found if not section.ticket for line in section.lines]
    for section in filter(lambda section: section.ticket, found):
        try:
            issued = register.issued(section.ticket)
        except InputError as error:
            unknown[section.ticket] = Unread(section.ticket, str(error))
        else:
            sheets[issued.ticket] = issued
            own[issued.ticket] += section.lines
    if len(sheets) == 1 and not unknown:  # one ticket, in two spellings
        return [_read(lines, ticket, issued, names) for ticket, issued in sheets.items()]
    # Nothing tells whose answers stand between the files, so a person sees them with each.
    shared = prose_findings(around, names)
    parts = [_read(own[ticket], ticket, issued, names) for ticket, issued in sheets.items()]
    words = own_words(around)
    parts = [replace(p, findings=[*shared, *p.findings], asides=[*words, *p.asides]) for p in parts]
    return [*parts, *unknown.values()]


def _read(lines: Sequence[Line], ticket: str, issued: Issued, names: Collection[str]) -> Filled:
    sheet, blanks = issued.sheet, _blank_files(lines, issued)
    fields = FieldNames(sheet.field_names)
    comments = issued_comments(lines, blanks, fields.field_of, issued.unrecorded)
    answers = read_lines(lines, fields, sheet.multiline_names, comments)
    if findings := stray_findings(answers, names):
        with suppress(TvexError):  # The student's name may be all that was found.
            findings = stray_findings(answers, [*names, issued.documents().stamp.student])
    values, conflicts = dict(answers.fields), list(answers.conflicts)
    layers = _layers(answers)
    if len(layers) > 1:
        for slot in sheet.slots:
            outdated, is_clear = _outdated(slot, layers)
            values |= dict.fromkeys(outdated, "")
            conflicts += [] if is_clear else [slot.name]
    unquoted = layers.get(0, {})
    quoted = [name for name, value in values.items() if value and not unquoted.get(name)]
    quoted = [name for name in quoted if name != TICKET]
    findings = list(_on_fields(findings, issued))
    return Filled(ticket, values, conflicts, findings, quoted=quoted, asides=asides(answers))


def _blank_files(lines: Sequence[Line], issued: Issued) -> list[str]:
    """Returns the files that the student may have started from. Today's takes time to make."""
    blanks = [printing.answer_file for printing in issued.printings if printing.answer_file]
    if (issued.unrecorded or not blanks) and not are_issued(lines, blanks):
        with suppress(TvexError):  # Then every comment goes to a person.
            blanks.append(blank_answer_file(issued.documents()))
    return blanks


def _layers(answers: AnswerFile) -> dict[int, dict[str, str]]:
    """Returns the values at each depth of quoting, the newest first."""
    layers: dict[int, dict[str, str]] = {}
    for entry in sorted(answers.entries, key=lambda entry: entry.depth):
        layer = layers.setdefault(entry.depth, {})
        layer[entry.name] = layer.get(entry.name) or entry.value
    return layers


def _outdated(slot: Slot, layers: Mapping[int, Mapping[str, str]]) -> tuple[set[str], bool]:
    """Returns the quoted fields that a newer answer replaces, and whether that is beyond doubt.

    A table is corrected cell by cell. But ticks make one answer: a new one may be meant beside
    the old ones, or instead of them.
    """
    boxes, names = set(slot.field_names), {slot.name, *slot.field_names}
    given = [{name: layer[name] for name in names & layer.keys()} for layer in layers.values()]
    given = [own for own in given if any(own.values()) or (own and not boxes <= own.keys())]
    if len(given) < 2 or len(names) == 1:
        return set(), True
    newest = given[0]
    older = {name: value for own in given[:0:-1] for name, value in own.items() if value}
    has_ticks = bool(slot.form.states)
    if newest.get(slot.name) or (boxes <= newest.keys() and (has_ticks or slot.name in older)):
        return {name for name in older if not newest.get(name)}, True
    is_repeated = all(older.get(name, "") == value for name, value in newest.items())
    return set(), is_repeated or not (has_ticks or slot.name in older)


def _on_fields(findings: Sequence[Finding], issued: Issued) -> Iterator[Finding]:
    """Leaves a finding only the fields that hold answers."""
    answers = {name for slot in issued.sheet.slots for name in (slot.name, *slot.field_names)}
    for finding in findings:
        yield replace(finding, fields=tuple(name for name in finding.fields if name in answers))
