"""Divides a text that holds several answer files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from tvex.intake.answer_file import TICKET, FieldNames, read_lines
from tvex.intake.quoting import Line


@dataclass
class Section:
    ticket: str  # "" for the text around the files
    lines: list[Line] = field(default_factory=list)


def sections(lines: Sequence[Line], codes_in: Callable[[str], list[str]]) -> list[Section]:
    """Returns the text cut into answer files, and what stands around them.

    A file ends with its ticket line. That of a personal sheet also starts with a comment that
    names its code, which serves where the ticket line is lost.
    """
    entries = read_lines(lines, FieldNames(()), None, {}).entries
    tickets = [entry for entry in entries if entry.name == TICKET and entry.value]
    if _tickets_lead(lines, [ticket.first for ticket in tickets]):
        starts, ends = {ticket.first: ticket.value for ticket in tickets}, {}
    else:
        comments = (line for line in lines if line.text.lstrip().startswith("#"))
        starts = {line.number: codes[0] for line in comments if (codes := codes_in(line.text))}
        ends = {ticket.last: ticket.value for ticket in tickets}
    found = [Section("")]
    for line in lines:
        if line.number in starts:
            found.append(Section(starts[line.number]))
        found[-1].lines.append(line)
        if line.number in ends:
            found[-1].ticket = ends[line.number]
            found.append(Section(""))
    return found


def _tickets_lead(lines: Sequence[Line], tickets: Sequence[int]) -> bool:
    """Returns whether the ticket lines stand above their answers, not below them."""
    if len(tickets) < 2:
        return False
    names = FieldNames(None)
    answers = [line.number for line in lines if names.field_of(line.text) not in (None, TICKET)]
    return bool(answers) and tickets[0] < answers[0] and tickets[-1] < answers[-1]
