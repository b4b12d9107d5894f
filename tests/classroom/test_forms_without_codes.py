"""A sheet from a gradebook of format 1 may be in a student's hands with or without its code."""

from dataclasses import replace

import pytest

from tests.conftest import _program
from tests.support.semester import ERIKA, run_sql
from tests.support.treatments import rewritten
from tvex import classroom
from tvex.classroom.register import SheetRegister
from tvex.sheets.pdf_parts import read_pdf_parts

OF_FORMAT_1 = "INSERT INTO printings SELECT NULL, code, '', NULL, '', x'' FROM issues;"


def findings(pdf, register):
    _program("gs", "rewritten pages")
    [part] = read_pdf_parts(rewritten(pdf), register)
    return list(part.findings)


@pytest.mark.parametrize(
    ("has_code", "is_reprinted"), [(False, False), (False, True), (True, False)]
)
def test_neither_look_raises_a_finding(semester, has_code, is_reprinted):
    run_sql("DELETE FROM printings;" * (not is_reprinted) + OF_FORMAT_1)
    room = semester.room
    older = room.documents(classroom.issue_of(room, "2", ERIKA)).form_for_typing()
    pdf = semester.blank(ERIKA) if has_code else room.typesetter("typst").render(older).pdf
    assert findings(pdf, SheetRegister(room)) == []


def test_a_page_that_differs_only_by_its_code_is_compared_further(semester):
    room = semester.room
    register = SheetRegister(room)
    issued = register.issued(classroom.issue_of(room, "2", ERIKA).code)
    bare = room.typesetter("typst").render(replace(issued.documents().form(), code="")).pdf
    older = replace(issued, printings=[], unrecorded=True, typeset_for_typing=lambda _: bare)
    register.issued = lambda _: older
    assert findings(semester.blank(ERIKA), register) == []
