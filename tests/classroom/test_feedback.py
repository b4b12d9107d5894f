from pathlib import Path

import pytest

from tests.support.semester import MAX
from tvex.intake.filled_pdf import page_texts


@pytest.mark.parametrize("command", [["grade", "inbox"], ["feedback"]])
def test_only_full_works_the_exercises_with_all_points(semester, command):
    semester.hand_in("max.pdf", semester.pdf(MAX, {"2-4_DC": "0,2"}))
    semester.grade()
    for options, has_all in (([], False), (["--full"], True)):
        assert semester.tvex(*command, "--engine=typst", *options).status == 0
        pages = page_texts(Path(f"build/feedback/sheet-2/{MAX}.pdf").read_bytes())
        text = " ".join(" ".join(pages).split())
        assert "„0,2“" in pages[0]
        assert "Aufgabe 1:" in text
        assert ("Aufgabe 2:" in text) == has_all
