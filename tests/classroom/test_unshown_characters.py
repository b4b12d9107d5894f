"""What the fields' font lacks is missing on the screen only."""

import pytest

from tests.support.filling import fill, fill_with_pdfium
from tests.support.semester import ERIKA
from tvex.classroom import issue_of


@pytest.mark.parametrize("viewer", [fill, fill_with_pdfium])
def test_they_are_stored_and_marked_as_typed(semester, viewer):
    (variant, *_) = semester.room.restore(issue_of(semester.room, "2", ERIKA)).variants
    rest = (1 - float(variant.solution["DC"])) * 1e4
    typed = {"2-4_DC": f"1 − {rest:.5f}·10⁻⁴", "why_reason": "λ ≈ ζ"}
    semester.hand_in("a.pdf", viewer(semester.blank(ERIKA), typed))
    (submission,) = semester.grade()["submissions"]
    answers = [answer for answer in submission["answers"] if answer["typed"]]
    assert [answer["typed"] for answer in answers] == list(typed.values())
    assert answers[0]["verdict"] == "correct"
