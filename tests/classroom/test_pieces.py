import pytest

from tests.support.semester import ERIKA
from tvex import classroom
from tvex.classroom.pieces import packed, unpacked
from tvex.classroom.register import SheetRegister


@pytest.mark.parametrize("ending", [b"", b"\0tvex piece\0", b"<</Length 9999>>\nstream\nshort"])
def test_a_form_comes_back_byte_for_byte(semester, ending):
    pdf = semester.blank(ERIKA) + ending
    rest, pieces = packed(pdf)
    assert len(rest) < len(pdf) / 4
    assert unpacked(rest, pieces.__getitem__) == pdf


def test_the_gradebook_has_the_form_as_it_was_issued(semester):
    code = classroom.issue_of(semester.room, "2", ERIKA).code
    [printing] = SheetRegister(semester.room).issued(code).printings
    assert printing.pdf() == semester.blank(ERIKA)
