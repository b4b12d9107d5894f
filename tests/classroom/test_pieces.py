import pytest

from tests.support.semester import ERIKA
from tvex.classroom.pieces import packed, unpacked


@pytest.mark.parametrize("ending", [b"", b"\0tvex piece\0", b"<</Length 9999>>\nstream\nshort"])
def test_a_form_comes_back_byte_for_byte(semester, ending):
    pdf = semester.blank(ERIKA) + ending
    rest, pieces = packed(pdf)
    assert len(rest) < len(pdf) / 4
    assert unpacked(rest, pieces.__getitem__) == pdf
