"""Reads an answer file or a mail's text, and compares it with what was issued."""

import re

from tvex.intake.answer_file import TICKET, find_ticket, read_answer_file
from tvex.intake.collect import Received
from tvex.intake.findings import Finding
from tvex.sheets.issued import Register
from tvex.sheets.submissions import Filled, NoSheetError, Unread

_MIGHT_BE_AN_ANSWER = re.compile(r"[\d=]")


def read_text_parts(received: Received, register: Register) -> list[Filled | Unread]:
    ticket = find_ticket(received.data)
    if not ticket:
        raise NoSheetError(f"this is no tvex answer file: the line `{TICKET} = …` is missing")
    sheet = register.issued(ticket).sheet
    answers = read_answer_file(received.data, sheet.field_names, sheet.multiline_names)
    findings = [
        Finding("text outside the answers", text, line=line)
        for line, text in answers.stray
        if _MIGHT_BE_AN_ANSWER.search(text)
    ]
    return [Filled(ticket, answers.fields, answers.conflicts, findings)]
